Feature: The NAF
  Ua with HTTP Digest or PSK-TLS, in front of the built-in service or the user's own.

  @TS24.109-5.2 @TS24.109-5.3.2
  Scenario Outline: The ME bootstraps when it is challenged, and then reuses its key
    Given the setting "plmn" is "001-01"
    And the setting "ue.tls-versions" is "<tls>"
    And the setting "naf.algorithms" is "<algorithm>"
    And a subscriber "alice" with a <gba> ISIM
    When "alice" requests "<url>"
    Then the NAF's answers are "401, 200"
    And a Ua message holds the IMPI of "alice"
    When the terminal of "alice" is switched off and on
    And "alice" requests "<url>"
    Then it succeeds
    And no Ub request was sent
    And no Zn request was sent

    Examples:
      | gba    | url                                                       | tls | algorithm |
      | GBA_ME | http://naf.lab.test/whoami                                | 1.3 | MD5       |
      | GBA_U  | http://xcap.ims.mnc001.mcc001.pub.3gppnetwork.org/whoami  | 1.3 | SHA-256   |
      | GBA_U  | https://naf.lab.test/whoami                               | 1.2 | MD5       |
      | GBA_ME | https://naf.lab.test/whoami                               | 1.3 | SHA-256   |

  @TS24.109-5.3.3
  Scenario Outline: PSK-TLS, with a new key when the NAF no longer takes the old
    Given the setting "ue.tls-versions" is "<tls>"
    And a subscriber "alice" with a GBA_U ISIM
    When "alice" requests "https://naf.lab.test/whoami" over PSK-TLS
    Then the NAF's answers are "200"
    When the BSF restarts
    And the NAF restarts
    And "alice" requests "https://naf.lab.test/whoami" over PSK-TLS
    Then the diagnosis is "tls-alert" and says "<alert>"
    And the BSF answers 200
    And the NAF's answers are "200"

    Examples:
      | tls | alert                |
      | 1.2 | handshake_failure    |
      | 1.3 | unknown_psk_identity |

  @TS24.109-5.2.5
  Scenario: The NAF asks for renegotiation when the BSF does not know the key
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" has bootstrapped
    And the BSF restarts
    When "alice" requests "http://naf.lab.test/whoami"
    Then the NAF's answers are "401, 401, 200"

  Scenario: An expired key gets nowhere
    Given the setting "bsf.key-lifetime" is "1m"
    And a subscriber "alice" with a GBA_ME ISIM
    And "alice" requests "http://naf.lab.test/whoami"
    When 2 minutes pass
    And the last Ua request is replayed
    Then Zn answers 5403
    And the NAF answers 401
    And the NAF's answer lacks "stale"

  Scenario: A replayed nonce count gets nowhere
    Given a subscriber "alice" with a GBA_ME ISIM
    And "alice" requests "http://naf.lab.test/whoami"
    When the last Ua request is replayed
    Then the NAF answers 401 with "stale=true"

  Scenario Outline: Nor does an old nonce, or a digest for another resource
    Given a subscriber "alice" with a GBA_ME ISIM
    When a client of "alice" posts to "http://naf.lab.test/whoami", but <mistake>
    Then the NAF answers <status> with "<text>"

    Examples:
      | mistake                              | status | text             |
      | answers ten minutes later            | 401    | stale=true       |
      | names another resource in the digest | 400    | another resource |

  @TS24.109-5.2.2.1
  Scenario: The USS's key choice binds the NAF
    Given a subscriber "alice" with a GBA_U card and:
      | key-choice | uicc |
    When "alice" requests "http://naf.lab.test/whoami"
    Then the NAF answers 403 with "the other NAF key"

  @TS24.109-5.2.2.1
  Scenario: An ME gives up when it is offered only the card's realm
    Given the setting "naf.realms" is "uicc"
    And a subscriber "alice" with a GBA_U ISIM
    When "alice" requests "http://naf.lab.test/whoami"
    Then it fails for the reason "network-refused"

  Scenario Outline: The NAF passes on what Zn says
    Given a BSF that answers every Zn request with <result>
    And a subscriber "alice" with a GBA_ME ISIM
    When "alice" requests "http://naf.lab.test/whoami"
    Then the NAF's answers are "<statuses>"

    Examples:
      | result | statuses      |
      | 5402   | 401, 403      |
      | 5403   | 401, 401, 401 |
      | 3004   | 401, 503      |

  Scenario: Each user reaches only their own simservs document
    Given a subscriber "alice" with a GBA_ME card and:
      | impus | tel:+15550100 |
    And a subscriber "bob" with a GBA_ME ISIM
    When "alice" puts "<simservs><é/></simservs>" at "http://naf.lab.test/simservs.ngn.etsi.org/users/tel:+15550100/simservs.xml"
    And "alice" requests "http://naf.lab.test/simservs.ngn.etsi.org/users/tel%3A%2B15550100/simservs.xml"
    Then the NAF answers 200 with "<é/>"
    When "bob" requests "http://naf.lab.test/simservs.ngn.etsi.org/users/tel:+15550100/simservs.xml"
    Then the NAF answers 403
    When "bob" puts "<simservs/>" at "http://naf.lab.test/simservs.ngn.etsi.org/users/tel:+15550100/simservs.xml"
    Then the NAF answers 403
    When "alice" puts "<simservs>" at "http://naf.lab.test/simservs.ngn.etsi.org/users/tel:+15550100/simservs.xml"
    Then the NAF answers 400

  Rule: As an authentication proxy, it vouches for identities

    Background:
      Given the NAF protects a server that echoes each request
      And a subscriber "alice" with a GBA_ME card and:
        | impus | sip:alice@lab.test,tel:+15550100 |

    @TS24.109-7.3
    Scenario Outline: The asserted identity is added, and a forged one is stripped
      When "alice" requests "http://naf.lab.test/a/b?c" with the header '<name>: "sip:mallory@lab.test"'
      Then the NAF answers 200 with 'X-3GPP-Asserted-Identity: "sip:alice@lab.test","tel:+15550100"'
      And the NAF answers 200 with "GET /a/b?c HTTP/1.1"
      And the NAF's answer lacks "mallory"
      And the NAF's answer lacks "Authorization"

      Examples:
        | name                       |
        | X-3GPP-Asserted-Identity   |
        | x_3gpp_asserted_identity   |
        | X-3GPP-Authorization-Flags |

    @TS24.109-7.2
    Scenario Outline: The intended identity is checked
      When "alice" requests "http://naf.lab.test/" with the header 'X-3GPP-Intended-Identity: <identity>'
      Then the NAF answers <status> with '<text>'

      Examples:
        | identity               | status | text                                |
        | "tel:+15550100"        | 200    | Asserted-Identity: "tel:+15550100"  |
        | tel:+15550100          | 200    | Asserted-Identity: "tel:+15550100"  |
        | "sip:mallory@lab.test" | 403    | not one of this subscriber          |

    Scenario: An intended identity cannot slip through with underscores
      When "alice" requests "http://naf.lab.test/" with the header 'X_3GPP_Intended_Identity: "sip:mallory@lab.test"'
      Then the NAF answers 403
