# One example of each step, for "gbalab run --list-steps". These are matched, never run.
Feature: The steps

  Scenario: Setting the scene
    Given the setting "ue.key-center.credentials" is "psk"
    Given a subscriber "alice" with a GBA_U ISIM
    Given a subscriber "alice" with a GBA_ME card
    Given a subscriber "alice" with a GBA_ME USIM
    Given a subscriber "alice"
    Given a subscriber "alice" with a GBA_U ISIM and:
      | amf | 9001 |
    Given a subscriber "alice" with a GBA_ME card and:
      | pin | 4711 |
      | profile | rel6 |
    Given a subscriber "alice" with a GBA_U card whose profile is "card.local-keys = 1"
    Given "alice" types the PIN 4711
    Given the ISIM of "alice" offers service 1
    Given the Key Center blocks the terminal of "alice"
    Given the Key Center blocks the card of "alice"
    When the subscriber "alice" is changed:
      | key-lifetime | 10m |
    When the subscriber "alice" is removed
    When "alice" is removed
    Given a BSF that answers every Zn request with 3004
    Given a BSF that never answers a Zn request
    Given a registrar that asks for the password "secret" with MD5-sess
    Given the NAF protects a server that echoes each request

  Scenario: Flows
    When "alice" bootstraps
    Given "alice" has bootstrapped
    Given "alice" has bootstrapped 40 times
    When "alice" derives the key for the NAF "naf.lab.test"
    When "alice" establishes a local key
    When "alice" establishes a local key for the applications 01 and a1
    Given "alice" has established a local key
    When "alice" requests "http://naf.lab.test/whoami"
    When "alice" requests "https://naf.lab.test/whoami" over PSK-TLS
    When "alice" requests "http://naf.lab.test/whoami" with the header "Accept: application/json"
    When "alice" puts "<simservs/>" at "http://naf.lab.test/simservs.ngn.etsi.org/users/sip:a@b/simservs.xml"
    When "alice" answers an MD5-sess challenge of the realm "example.org"
    Then it succeeds
    Then it fails
    Then it fails for the reason "wrong-mac"
    Then it fails with "needs its PIN"
    Then it took less than 2 seconds
    Then the flow took less than 500 milliseconds

  Scenario: Call settings
    When "alice" sets the call setting "forward-busy" to "+15550199"
    When "alice" sets the call setting "bar-outgoing" to "on" with the barring password "0815"
    When "alice" changes the barring password from "0815" to "4711"
    Then the call setting "waiting" of "alice" is "off"
    Then the call settings of "alice" are:
      | forward-busy | +15550199 |
      | no-reply-time | 20 |

  Scenario: IMS registration
    When "alice" registers
    When "alice" registers for 10 minutes
    Given "alice" has registered
    When "alice" de-registers
    Then "alice" is registered with AKAv1-MD5 for 1 hour
    Then the associated URIs are "sip:alice@example.org, tel:+15550100"
    Then the registrar has 1 contact of "alice"
    Then no Gm message holds a key of the vector
    Given the registrar has sent "alice" the challenge "first"
    Given the BSF has sent "alice" the challenge "second"
    When "alice" answers the challenge "first"
    When "alice" answers the challenge "first", but sends RES as hex

  Scenario: Faults
    Given 2 hours pass
    Given the next RAND is 23553cbe9637a89d218ae64dae47bf35
    Given the AuC's SQN for "alice" is 000000000020
    Given the SQN on the card of "alice" is 000000100000
    Given the BSF stops
    Given the BSF starts
    Given the Key Center restarts
    Given the BSF answers the next request with 503
    Given the terminal of "alice" is switched off and on
    Given the card of "alice" is put into the terminal of "bob"
    Given the card of "alice" is pulled
    Given the card of "alice" has lost its Ks
    Given the next Zn answer is delayed by 2 seconds
    Given the next Ub request with "Digest response" is corrupted

  Scenario: Clients of the scenario's own
    Then the card of "alice" answers:
      | 00a4000c02 2fe2 | 9000 |
      | 00b000000a | 98 ... 9000 |
    When a client of "alice" bootstraps, but sends RES as hex
    When a client of "alice" posts to "http://naf.lab.test/whoami", but uses the key as hex
    When the last Ub request is replayed
    When a terminal asks for the local key of "alice"
    When a terminal asks for the local key of "alice" with the method "GET"
    When a terminal with no credentials asks for the local key of "alice"
    When a terminal with a certificate from another CA asks for the local key of "alice"
    When the host "naf.lab.test" asks Zn for the key of "alice" for the NAF "naf.lab.test"
    When the GBA_U-aware host "naf.lab.test" asks Zn for the keys of "alice" for the NAF "naf.lab.test"

  Scenario: Keys
    Then "alice" is bootstrapped with GBA_U
    Then "alice" is bootstrapped with GBA_U after 1 resynchronisation
    Then the B-TID of "alice" has changed
    Then the B-TID of "alice" has not changed
    Then "alice" has a new B-TID
    Then "alice" has the same B-TID
    Then the card and the terminal of "alice" hold the same Ks_local
    Then the card of "alice" holds no Ks_local
    Then the card of "alice" holds 2 different Ks_local
    Then the terminal of "alice" holds no Ks_local
    Then the Ks_local of "alice" was reused
    Then the Ks_local of "alice" is new
    Then the Ks_local of "alice" expires within 10 minutes
    Then the Counter Limit of "alice" is 0000000000000000000000000000ffff
    Then no secret of "alice" has crossed the card's interface
    Then the NAF has the key that "alice" derived
    Then the NAF has the Ks_int_NAF that the card of "alice" holds
    Then the NAF has no Ks_int_NAF
    Then the NAF has no key
    Then the NAF has 1 USS
    Then the digest proves the password "secret"

  Scenario: Messages of the last action
    Then the Key Center answers 200
    Then the BSF responds with 403
    Then the NAF answers 200 with "btid"
    Then the NAF's answer lacks "forged"
    Then the BSF's answers are "401, 200"
    Then the Key Center has closed the connection
    Then Zn answers 5403
    Then the card's last status word is 9862
    Then no Zn request was sent
    Then 2 Zh requests were sent
    Then a Ub request holds "auts="
    Then no Ub message holds "@ims."
    Then a Ub message holds the IMPI of "alice"
    Then no Ub message holds the IMPI of "alice"
    Then the ladder shows, in this order:
      | BSF > AuC Zh: MAR |
      | 401 challenge |
    Then the ladder does not show "EF_P-CSCF"
    Then the ladder soon shows "the card is gone"
    Then the diagnosis is "other-keys"
    Then the diagnosis is "op-opc-mixed-up" and says "--op"
    Then a deviation was noted
    Then no deviation was noted
    Then the deviation "file-too-small" was noted
    Then the deviation "file-too-small" was not noted
