Feature: NAF derivation
  The UE derives a key for one NAF, and that NAF gets the same key from the BSF over Zn.

  @TS33.220-4.5.3 @TS33.220-5.3.3 @TS31.103-5.2.9
  Scenario Outline: UE and NAF get the same key
    Given a subscriber "alice" with a <gba> ISIM
    And "alice" has bootstrapped
    When "alice" derives the key for the NAF "naf.lab.test"
    And the host "naf.lab.test" asks Zn for the key of "alice" for the NAF "naf.lab.test"
    Then the NAF has the key that "alice" derived
    And the NAF has no Ks_int_NAF

    Examples:
      | gba    |
      | GBA_ME |
      | GBA_U  |

  @TS33.220-5.3.3
  Scenario: Ks_int_NAF goes to a GBA_U-aware NAF, and only after GBA_U
    Given a subscriber "alice" with a GBA_U ISIM
    And a subscriber "bob" with a GBA_ME ISIM
    And "alice" has bootstrapped
    And "bob" has bootstrapped
    When "alice" derives the key for the NAF "naf.lab.test"
    And the GBA_U-aware host "naf.lab.test" asks Zn for the keys of "alice" for the NAF "naf.lab.test"
    Then the NAF has the Ks_int_NAF that the card of "alice" holds
    When the GBA_U-aware host "naf.lab.test" asks Zn for the keys of "bob" for the NAF "naf.lab.test"
    Then the NAF has no Ks_int_NAF

  @TS29.109-5.2
  Scenario: A NAF may not ask for another's FQDN
    Given a subscriber "alice" with a GBA_U ISIM
    And "alice" has bootstrapped
    When the GBA_U-aware host "naf.lab.test" asks Zn for the keys of "alice" for the NAF "kc.lab.test"
    Then Zn answers 5402
    And the NAF has no key

  @RFC6733-5.3
  Scenario Outline: An unknown host is not admitted
    Given the setting "diameter.tls" is "<tls>"
    And a subscriber "alice" with a GBA_ME ISIM
    And "alice" has bootstrapped
    When the host "<host>" asks Zn for the key of "alice" for the NAF "<host>"
    Then the ladder shows, in this order:
      | CEA 3010 |
    And the NAF has no key

    Examples: a stranger, and a known name with another NAF's certificate
      | tls   | host           |
      | false | other.lab.test |
      | true  | kc.lab.test    |

  @TS33.220-4.4.9
  Scenario: Keys expire when the GUSS says
    Given a subscriber "alice" with a GBA_ME card and:
      | key-lifetime | 600 |
    And "alice" has bootstrapped
    When 9 minutes pass
    And the host "naf.lab.test" asks Zn for the key of "alice" for the NAF "naf.lab.test"
    Then Zn answers 2001
    When 2 minutes pass
    And the host "naf.lab.test" asks Zn for the key of "alice" for the NAF "naf.lab.test"
    Then Zn answers 5403

  @TS33.220-4.5.3
  Scenario Outline: USSs are selected by service and NAF group
    Given the setting "bsf.nafs" is '[{ host = "naf.lab.test", fqdns = ["naf.lab.test"], group = home }]'
    And a subscriber "alice" with a GBA_ME card and:
      | uss | <uss> |
    And "alice" has bootstrapped
    When the host "naf.lab.test" asks Zn for the key of "alice" for the NAF "naf.lab.test"
    Then the NAF has <count> USS

    Examples: the NAF asks for service 2
      | uss           | count |
      | 2,6           | 1     |
      | 2@home,2@away | 1     |
      | 2@away,6      | 0     |

  @TS29.309-5.2.2.2
  Scenario: A NAF gets its key over Nbsp in place of Zn
    Given the setting "listen.nbsp" is "127.0.0.1:0"
    And the setting "naf.bsf.interface" is "nbsp"
    And a subscriber "alice" with a GBA_ME ISIM
    When "alice" requests "http://naf.lab.test/whoami"
    Then the NAF answers 200
    And 1 Nbsp request was sent
    And no Zn request was sent

  Scenario: Zh and Zn serve the B-TID's domain as a realm
    Given the setting "plmn" is "001-01"
    And the setting "bsf.hss.realm" is "bsf.ims.mnc001.mcc001.pub.3gppnetwork.org"
    And the setting "naf.bsf.realm" is "btid"
    And a subscriber "alice" with a GBA_ME ISIM
    When "alice" requests "http://naf.lab.test/whoami"
    Then the NAF answers 200
    And no Zn message holds "btid"
