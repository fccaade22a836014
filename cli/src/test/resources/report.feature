@TS33.220-4.5.2
Feature: One scenario of each outcome, for ReportIT

  @TS33.110-4.5.2 @other
  Scenario: It passes
    Given a subscriber "alice" with a GBA_U card and:
      | pin | 47114711 |
    And "alice" types the PIN 47114711
    When "alice" registers
    And "alice" establishes a local key
    And "alice" requests "http://naf.lab.test/whoami" with the header "Accept: MARKUP"
    Then the NAF answers 200

  @TS33.220-4.5.10
  Scenario: It fails
    Given a subscriber "bob" with a GBA_ME card and:
      | card-k | 000102030405060708090a0b0c0d0e0f |
      | impi   | MARKUP@example.org |
      | impus  | sip:bob@example.org |
    When "bob" bootstraps
    Then it succeeds
    And "bob" is bootstrapped with GBA_ME

  Scenario: MARKUP
    Given a step such as MARKUP

  Scenario: It is stopped
    Given the setting "ue.ims.address" is "SILENT_REGISTRAR"
    And a subscriber "carol" with a GBA_ME ISIM
    When "carol" registers
    Then it succeeds
