package org.gbalab.protocol.internal.xml;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpResponse;

/** Why the Key Center answers 403. TS 33.110 has no codes for this; the body is {@code code: sentence}. */
public enum KeyRefusal {
    UNKNOWN_BTID("the BSF does not know this B-TID, or it has expired"),
    NOT_GBA_U("this B-TID comes from GBA_ME, and Ks_local needs GBA_U"),
    USS_FORBIDS("the subscriber has no USS of type 6, which allows key establishment"),
    BLOCKED("the Key Center's policy forbids this terminal, card or pair of applications"),
    WRONG_TERMINAL("these TLS credentials may not use this Terminal_ID"),
    NOT_AUTHORISED("the BSF does not let this Key Center have the key");

    private final String sentence;

    KeyRefusal(String sentence) {
        this.sentence = sentence;
    }

    public HttpResponse toResponse() {
        return HttpResponse.text(403, Text.label(this) + ": " + sentence);
    }

    public boolean explains(HttpResponse response) {
        return response.status() == 403 && response.body().startsWith(Octets.utf8(Text.label(this) + ":"));
    }
}
