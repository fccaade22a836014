# Run this with: gbalab run lab-data/example.feature
# docs/scenarios.md lists the steps.
Feature: A first scenario

  Scenario: Card and terminal agree on Ks_local
    Given a subscriber "alice" with a GBA_U ISIM
    When "alice" establishes a local key
    Then the Key Center answers 200
    And the card and the terminal of "alice" hold the same Ks_local

  Scenario: A blocked terminal gets no Ks_local
    Given a subscriber "alice" with a GBA_U ISIM
    And the Key Center blocks the terminal of "alice"
    When "alice" establishes a local key
    Then the Key Center answers 403
    And no Zn request was sent
    And the card of "alice" holds no Ks_local
