Feature: Changes and refusals in a lab that is running
  What a phone meets when the operator changes something, or a node has a bad moment.

  Scenario: A subscriber who is removed loses the registration, and cannot bootstrap
    Given a subscriber "alice" with a GBA_ME card
    And "alice" has registered
    When the subscriber "alice" is removed
    Then the ladder shows, in this order:
      | RTR: IMPI, IMPU |
      | RTA             |
    When "alice" bootstraps
    Then the BSF answers 403
    And the AuC answers 5401

  Scenario: The registrar drops the contacts of a subscriber who is removed
    Given a subscriber "alice"
    And "alice" has registered
    When "alice" is removed
    Then the registrar has 0 contacts of "alice"

  Scenario: A new key in the AuC fails until the card has it too
    Given a subscriber "alice" with a GBA_ME card
    When the subscriber "alice" is changed:
      | k | 000102030405060708090a0b0c0d0e0f |
    And "alice" bootstraps
    Then it fails for the reason "wrong-mac"
    When the subscriber "alice" is changed:
      | gba         | u    |
      | update-card | true |
    And "alice" establishes a local key
    Then the card and the terminal of "alice" hold the same Ks_local
    And no deviation was noted

  Scenario Outline: A node refuses once, and then serves again
    Given a subscriber "alice" with a GBA_ME card
    And the <node> answers the next request with <code>
    When "alice" <acts>
    Then the <node> answers <code>
    And it fails
    When "alice" <acts>
    Then it succeeds
    And it took less than 1 minute

    Examples:
      | node      | code | acts       |
      | BSF       | 403  | bootstraps |
      | AuC       | 5012 | bootstraps |
      | registrar | 603  | registers  |

  Scenario: A phone keeps its B-TID until the BSF says that it is unknown
    Given a subscriber "alice" with a GBA_ME card
    And "alice" has bootstrapped
    When "alice" requests "http://naf.lab.test/whoami"
    Then the B-TID of "alice" has not changed
    Given the BSF answers the next request with 5403
    When "alice" requests "https://naf.lab.test/whoami"
    Then the NAF answers 200
    And the B-TID of "alice" has changed

  Scenario: A card that bends the specifications is noted
    Given a subscriber "alice" with a GBA_U card whose profile is "isim.sizes.GBABP = 64"
    When "alice" bootstraps
    Then the deviation "file-too-small" was noted
    And the deviation "status-refused" was not noted
