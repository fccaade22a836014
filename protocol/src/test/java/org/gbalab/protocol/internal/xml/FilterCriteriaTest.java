package org.gbalab.protocol.internal.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterCriteriaTest {
    private static final String RULE = """
            <InitialFilterCriteria>
              <ApplicationServer><ServerName>sip:as.mnc{{ iFC_vars['mnc'] }}.example;a=b&amp;c</ServerName></ApplicationServer>
              <Priority>1</Priority>
              <TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF><SPT><Group>0</Group><Method>MESSAGE</Method></SPT></TriggerPoint>
            </InitialFilterCriteria>""";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RULE <!-- RULE --> RULE",
                "\r\n<?xml version='1.0' encoding='UTF-16'?><IMSSubscription><PrivateID>{{ x }}</PrivateID><ServiceProfile>RULE RULE</ServiceProfile></IMSSubscription>"
            })
    void rulesReachTheProfileInTheOrderOfTheSchema(String file) {
        String encoded =
                "<InitialFilterCriteria><Priority>1</Priority><TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>"
                        + "<SPT><Group>0</Group><Method>MESSAGE</Method></SPT></TriggerPoint>"
                        + "<ApplicationServer><ServerName>sip:as.mnc001.example;a=b&amp;c</ServerName></ApplicationServer></InitialFilterCriteria>";

        assertThat(new ImsSubscription("a@b", List.of("tel:1"), List.of())
                        .encode(parse(file.replace("RULE", RULE)))
                        .toText())
                .endsWith("</PublicIdentity>" + encoded + encoded + "</ServiceProfile></IMSSubscription>");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "<Priority>1</Priority> | \"\" | InitialFilterCriteria 1: InitialFilterCriteria lacks Priority",
                "Priority>1< | Priority>high< | Priority:",
                "Method | Methode | SPT cannot hold",
                "<Method> | <SessionCase>1</SessionCase><Method> | exactly one of",
                "'mnc' | 'imsi' | only mcc and mnc",
                "<Priority> | {% if x %}<Priority> | cannot be evaluated",
                "</SPT> | \"\" | malformed at line 4",
                "InitialFilterCriteria | Criteria | is not InitialFilterCriteria"
            })
    void aMistakeIsNamed(String right, String wrong, String message) {
        assertThatThrownBy(() -> parse(RULE.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void onlyARuleForRegisteredUsersAloneLeavesTheOthersWithoutServices() {
        assertThat(parse(RULE).applyWhenUnregistered()).isTrue();
        assertThat(parse(RULE.replace("<Priority>", "<ProfilePartIndicator>0</ProfilePartIndicator><Priority>"))
                        .applyWhenUnregistered())
                .isFalse();
    }

    private static FilterCriteria parse(String text) {
        return FilterCriteria.parse(text, "001", "001");
    }
}
