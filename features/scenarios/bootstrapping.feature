Feature: Bootstrapping
  The ME, with its card, and the BSF agree on Ks over Ub. The BSF gets its challenge from the AuC over Zh.

  @TS33.220-4.5.2
  Scenario: GBA_ME
    Given a subscriber "alice" with a GBA_ME ISIM
    When "alice" bootstraps
    Then "alice" is bootstrapped with GBA_ME
    And the ladder shows, in this order:
      | ME > BSF Ub: GET / as                 |
      | BSF > AuC Zh: MAR                     |
      | AuC > BSF Zh: MAA                     |
      | BSF > ME Ub: 401                      |
      | ME > UICC APDU: AUTHENTICATE AKA      |
      | UICC > ME APDU: RES, CK, IK           |
      | ME > BSF Ub: GET / with a Digest      |
      | BSF > ME Ub: 200                      |
    And a Ub message holds the IMPI of "alice"

  @TS33.220-5.3.2 @TS31.103-5.2.8
  Scenario Outline: GBA_U keeps Ks in the card
    Given a subscriber "alice" with a GBA_U card and:
      | mac-hash | <hash> |
    When "alice" bootstraps
    Then "alice" is bootstrapped with GBA_U
    And the ladder shows, in this order:
      | AUTHENTICATE GBA bootstrapping |
      | BSF > ME Ub: 200               |
      | UPDATE BINARY EF_GBABP         |
    And no secret of "alice" has crossed the card's interface

    Examples:
      | hash   |
      | sha1   |
      | sha256 |

  Scenario Outline: Every algorithm bootstraps
    Given a subscriber "alice" with a GBA_U card and:
      | algorithm | <algorithm> |
      | op        | <op>        |
      | <option>  | <value>     |
    When "alice" bootstraps
    Then "alice" is bootstrapped with GBA_U

    Examples:
      | algorithm | op                                                               | option     | value         |
      | milenage  | c6cf4b04499f55f474654d75ac965684                                 | r          | 1,7,33,64,100 |
      | tuak      | c6cf4b04499f55f474654d75ac965684c6cf4b04499f55f474654d75ac965684 | iterations | 2             |
      | xor       | c6cf4b04499f55f474654d75ac965684                                 | res-bytes  | 4             |

  @RFC3310-3.3
  Scenario Outline: A RES may hold a zero byte
    Given a subscriber "alice" with a <gba> card and:
      | imsi | 001010000000201                  |
      | k    | bb3b331420f35379e3e4eed8e977ef23 |
      | opc  | f5fff45f52ac837946ec5a07ecdfcad4 |
    And the next RAND is <rand>
    When "alice" bootstraps
    Then "alice" is bootstrapped with <gba>
    And the BSF answers 200 with "<btid>"

    Examples: at the start, in the middle, at the end
      | gba    | rand                             | btid                      |
      | GBA_ME | 00000000000000000000000000000001 | AAAAAAAAAAAAAAAAAAAAAQ==@ |
      | GBA_ME | 00000000000000000000000000000000 | AAAAAAAAAAAAAAAAAAAAAA==@ |
      | GBA_ME | 000000000000000000000000000001cc | AAAAAAAAAAAAAAAAAAABzA==@ |
      | GBA_U  | 00000000000000000000000000000001 | AAAAAAAAAAAAAAAAAAAAAQ==@ |
      | GBA_U  | 000000000000000000000000000001cc | AAAAAAAAAAAAAAAAAAABzA==@ |

  @TS33.102-6.3.5
  Scenario Outline: One resynchronisation heals the sequence numbers
    Given a subscriber "alice" with a <gba> card and:
      | sqn      | <auc>  |
      | card-sqn | <card> |
      | amf      | <amf>  |
    When "alice" bootstraps
    Then "alice" is bootstrapped with <gba> after 1 resynchronisation
    And 2 Zh requests were sent
    When the AuC restarts
    And "alice" bootstraps
    Then "alice" is bootstrapped with <gba> after 0 resynchronisations

    Examples: the card is 2^40 ahead
      | gba    | auc | card         | amf  |
      | GBA_ME | 0   | 010000000020 | 8000 |
      | GBA_U  | 0   | 010000000020 | 9001 |

    Examples: the AuC is beyond the card's window
      | gba    | auc          | card | amf  |
      | GBA_U  | 010000000000 | 0    | 8000 |
      | GBA_ME | 010000000000 | 0    | 9001 |

  @TS24.109-4.4
  Scenario: A card with the wrong key refuses the network
    Given a subscriber "alice" with a GBA_ME card and:
      | card-k | 000102030405060708090a0b0c0d0e0f |
    When "alice" bootstraps
    Then it fails for the reason "wrong-mac"
    And 1 Ub request was sent
    And the diagnosis is "other-keys" and says "different K"

  @TS24.109-4.3
  Scenario: A client without the key gets no B-TID
    Given a subscriber "alice" with a GBA_ME ISIM
    When a client of "alice" bootstraps, but guesses RES
    Then the BSF answers 403
    And the diagnosis is "unknown" and says "expected"

  Scenario: A challenge can be answered once
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" has bootstrapped
    When the last Ub request is replayed
    Then the BSF answers 401

  Scenario: A challenge expires
    Given a subscriber "alice" with a GBA_ME ISIM
    When a client of "alice" bootstraps, but answers an hour later
    Then the BSF's answers are "401, 401"

  @TS33.102-6.3.5
  Scenario: A forged AUTS gets no vector and moves no counter
    Given a subscriber "alice" with a GBA_ME ISIM
    When a client of "alice" bootstraps, but forges AUTS
    Then Zh answers 5003
    And the BSF answers 403
    When "alice" bootstraps
    Then "alice" is bootstrapped with GBA_ME after 0 resynchronisations

  @TS29.109-4.2
  Scenario: The AuC does not know the card's IMPI
    Given a subscriber "alice" with a GBA_ME card whose profile is 'isim.files.IMPI = "nobody@lab.test"'
    When "alice" bootstraps
    Then Zh answers 5401
    And it fails for the reason "network-refused"

  Scenario: The BSF outlasts its AuC
    Given a subscriber "alice" with a GBA_ME ISIM
    And the AuC stops
    When "alice" bootstraps
    Then the BSF answers 503
    When the AuC starts
    And "alice" bootstraps
    Then it succeeds

  @TS33.220-B.4
  Scenario Outline: A TMPI keeps the IMPI off Ub until the BSF forgets it
    Given a subscriber "alice" with a <gba> ISIM
    And "alice" has bootstrapped
    And the terminal of "alice" is switched off and on
    When "alice" bootstraps
    Then it succeeds
    And a Ub request holds "@tmpi.bsf.3gppnetwork.org"
    And no Ub message holds the IMPI of "alice"
    When the BSF restarts
    And "alice" bootstraps
    Then the BSF's answers are "404, 401, 200"

    Examples:
      | gba    |
      | GBA_ME |
      | GBA_U  |

  @TS33.220-4.5.2
  Scenario: An unchanged GUSS is not sent again
    Given a subscriber "alice" with a GBA_U ISIM
    And "alice" has bootstrapped
    When "alice" bootstraps
    Then "alice" is bootstrapped with GBA_U
    And no Zh message holds "<guss"

  Scenario: Ub over HTTPS, and Diameter inside mutual TLS
    Given the setting "plmn" is "001-01"
    And the setting "listen.ub-tls" is "127.0.0.1:0"
    And the setting "ue.bsf.tls" is "true"
    # The name in the BSF's certificate. A card of another network would lead the ME to expect another.
    And the setting "ue.bsf.name" is "bsf.ims.mnc001.mcc001.pub.3gppnetwork.org"
    And the setting "diameter.tls" is "true"
    And a subscriber "alice" with a GBA_U ISIM
    When "alice" establishes a local key
    Then the card and the terminal of "alice" hold the same Ks_local
    And the ladder shows, in this order:
      | ME > ME Ub: TLS 1.3 is up |

  @TS33.220-4.5.2
  Scenario: With a store, Ks and the TMPI outlive the BSF
    Given the setting "bsf.sessions" is "store"
    And a subscriber "alice" with a GBA_U ISIM
    And "alice" has bootstrapped
    When the BSF restarts
    And "alice" requests "http://naf.lab.test/whoami"
    Then the NAF's answers are "401, 200"
    And the B-TID of "alice" has not changed
    When "alice" bootstraps
    Then the BSF's answers are "401, 200"
    And no Ub message holds the IMPI of "alice"
