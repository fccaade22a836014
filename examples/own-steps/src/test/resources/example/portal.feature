Feature: A portal behind GBA

  Scenario: A subscriber is known without a password
    Given a subscriber "alice" with a GBA_ME card
    When "alice" opens the portal
    Then the NAF answers 200
    And the portal knows "alice"
