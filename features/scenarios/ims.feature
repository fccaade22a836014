@ims
Feature: IMS registration
  The same card that bootstraps also registers, with IMS AKA (TS 33.203 6.1, TS 24.229 5.1.1).

  Scenario: A first registration
    Given a subscriber "alice" with a GBA_U ISIM
    When "alice" registers for 10 minutes
    Then "alice" is registered with AKAv1-MD5 for 10 minutes
    And the ladder shows, in this order:
      | ME > IMS Gm: REGISTER sip:        |
      | UAA 2001 first registration       |
      | Cx: MAA: RAND, AUTN, XRES, CK, IK |
      | 401 challenge (AKAv1-MD5)         |
      | AUTHENTICATE                      |
      | REGISTER with a Digest response   |
      | SAR: IMPI, IMPU, registration     |
      | 200 OK: Contact, P-Associated-URI |
    And no Gm message holds a key of the vector

  Scenario Outline: Each algorithm, over each transport
    Given the setting "ue.ims.algorithm" is "<algorithm>"
    And the setting "ue.ims.transport" is "<transport>"
    And a subscriber "alice" with a GBA_ME ISIM
    When "alice" registers
    Then "alice" is registered with <algorithm> for 1 hour
    And a Gm request holds "SIP/2.0/<transport>"
    And no Gm message holds a key of the vector

    Examples:
      | algorithm     | transport |
      | AKAv1-MD5     | TCP       |
      | AKAv2-MD5     | UDP       |
      | AKAv2-SHA-256 | TCP       |

  Scenario Outline: All public identities register together, and a temporary one is not among them
    Given a subscriber "alice" with a GBA_ME card and:
      | impus   | sip:alice@example.org,tel:+15550100 |
      | profile | <profile>                           |
    When "alice" registers
    Then the associated URIs are "sip:alice@example.org, tel:+15550100"
    And a Gm request holds "<to>"

    Examples:
      | profile   | to               |
      | latest    | sip:alice        |
      | usim-only | 3gppnetwork.org> |

  Scenario: An IMPU that is not the subscriber's costs no vector
    Given a subscriber "alice" with a GBA_ME card whose profile is 'isim.files.IMPU = "sip:bob@example.org"'
    When "alice" registers
    Then the registrar answers 403
    And Cx answers 5002
    And 1 Cx request was sent
    And the diagnosis is "foreign-impu"

  Scenario: Re-registration and de-registration
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" has registered
    When "alice" registers
    Then the ladder shows, in this order:
      | UAA 2002 subsequent registration |
      | SAR: IMPI, IMPU, re-registration |
    When "alice" de-registers
    Then "alice" is registered with AKAv1-MD5 for 0 seconds
    And the ladder shows, in this order:
      | SAR: IMPI, IMPU, user-deregistration |
    When "alice" registers
    Then the ladder shows, in this order:
      | UAA 2001 first registration |

  Scenario: A device has one contact, until it expires
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" has registered
    And the terminal of "alice" is switched off and on
    When "alice" registers for 5 minutes
    Then the registrar has 1 contact of "alice"
    When 6 minutes pass
    Then the registrar has 0 contacts of "alice"

  Scenario: The HSS is told when a registration expires
    Given the setting "ims.min-expires" is "1s"
    And a subscriber "alice" with a GBA_ME ISIM
    When "alice" registers for 1 second
    Then the ladder soon shows "SAR: IMPI, IMPU, timeout-deregistration"

  Scenario: The HSS remembers a registration across a restart
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" has registered
    And the AuC restarts
    And the registrar restarts
    When "alice" registers
    Then Cx answers 2001
    And the ladder shows, in this order:
      | UAA 2002 subsequent registration |

  Scenario Outline: The registrar bounds the interval
    Given a subscriber "alice" with a GBA_ME ISIM
    When "alice" registers for <asked>
    Then "alice" is registered with AKAv1-MD5 for <granted>
    And the registrar's answers are "<answers>"

    Examples:
      | asked      | granted  | answers       |
      | 10 seconds | 1 minute | 423, 401, 200 |
      | 7 days     | 1 hour   | 401, 200      |

  Scenario: A card that is ahead resynchronises
    Given the setting "ue.ims.algorithm" is "AKAv2-MD5"
    And a subscriber "alice" with a GBA_ME ISIM
    And the SQN on the card of "alice" is 000000100000
    When "alice" registers
    Then "alice" is registered with AKAv2-MD5 for 1 hour
    And the ladder shows, in this order:
      | REGISTER with AUTS              |
      | MAR: IMPI, IMPU, RAND, AUTS     |
      | REGISTER with a Digest response |

  Scenario: A card with another K refuses the challenge, and says so
    Given a subscriber "alice" with a GBA_ME card and:
      | card-k | 000102030405060708090a0b0c0d0e0f |
    When "alice" registers
    Then it fails for the reason "wrong-mac"
    And a Gm request holds 'response=""'
    And the registrar's answers are "401, 403"
    And the diagnosis is "other-keys" and says "different K"

  Scenario: A wrong digest ends no registration
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" has registered
    And the next Gm request with "Digest response" is corrupted
    When "alice" de-registers
    Then the registrar answers 403
    And the registrar has 1 contact of "alice"

  Scenario Outline: A retransmission costs no second vector
    Given a subscriber "alice" with a GBA_ME ISIM
    And the next Gm <fault>
    When "alice" registers
    Then it succeeds
    And 3 Cx requests were sent

    Examples:
      | fault                                      |
      | answer with "401" is dropped               |
      | answer with "200" is dropped               |
      | request with "Digest response" is replayed |

  Scenario: With the AuC away the registrar answers 503
    Given a subscriber "alice" with a GBA_ME ISIM
    And the AuC stops
    When "alice" registers
    Then the registrar answers 503 with "Retry-After"

  Scenario: IMS AKA and GBA take turns on one card, out of order, and only a repeat fails
    Given a subscriber "alice" with a GBA_U ISIM
    And the registrar has sent "alice" the challenge "IMS 1"
    And the BSF has sent "alice" the challenge "GBA 1"
    And the registrar has sent "alice" the challenge "IMS 2"
    And the BSF has sent "alice" the challenge "GBA 2"
    When "alice" answers the challenge "GBA 2"
    Then it succeeds
    When "alice" answers the challenge "IMS 2"
    Then it succeeds
    When "alice" answers the challenge "IMS 1"
    Then it succeeds
    When "alice" answers the challenge "IMS 2"
    Then it fails for the reason "card-refused"
    When "alice" answers the challenge "GBA 1"
    Then it succeeds
    When "alice" bootstraps
    Then "alice" is bootstrapped with GBA_U after 0 resynchronisations

  Scenario: No number of bootstrappings overtakes a challenge of the IMS
    Given a subscriber "alice" with a GBA_ME ISIM
    And the registrar has sent "alice" the challenge "early"
    And "alice" has bootstrapped 33 times
    When "alice" answers the challenge "early"
    Then it succeeds

  Scenario Outline: A UE's mistake with the password is named
    Given the setting "ims.algorithms" is "<algorithm>"
    And a subscriber "alice" with a GBA_ME ISIM
    And the registrar has sent "alice" the challenge "only"
    When "alice" answers the challenge "only", but <mistake>
    Then the registrar answers 403
    And the diagnosis is "<cause>" and says "<words>"

    Examples:
      | algorithm     | mistake           | cause          | words        |
      | AKAv1-MD5     | sends RES as hex  | res-as-text    | raw bytes    |
      | AKAv2-MD5     | uses RES alone    | akav2-password | under AKAv1  |
      | AKAv2-SHA-256 | puts CK before IK | akav2-password | CK before IK |

  Scenario: Off 3GPP access, the UE goes down the card's list of P-CSCFs
    Given the setting "ue.access" is "other"
    And the setting "ue.timeout" is "3s"
    And the setting "ue.hosts" is "first.example=127.0.0.1:1"
    And a subscriber "alice" with a GBA_ME card whose profile is 'isim.files.P-CSCF = ["first.example", "pcscf.{domain}"]'
    When "alice" registers
    Then it succeeds
    And the ladder shows, in this order:
      | Gm: REGISTER sip: |
      | Gm: REGISTER sip: |
      | 401 challenge     |

  Scenario Outline: The card's HTTP Digest context answers MD5-sess
    Given the setting "ue.access" is "other"
    And a registrar that asks for the password "<password>" with MD5-sess
    And a subscriber "alice" with a GBA_ME card whose profile is "isim.services = [3], card.digest-password = secret"
    When "alice" registers
    Then the registrar answers <status>

    Examples:
      | password | status |
      | secret   | 200    |
      | another  | 403    |

  Scenario Outline: MD5-sess needs service 3 and another access than 3GPP's
    Given the setting "ue.access" is "<access>"
    And a registrar that asks for the password "secret" with MD5-sess
    And a subscriber "alice" with a GBA_ME card whose profile is "isim.services = [<service>]"
    When "alice" registers
    Then it fails for the reason "card-refused"

    Examples:
      | access | service |
      | 3gpp   | 3       |
      | other  | 1       |
