package org.gbalab.nafkc.internal.naf;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;

/** What the NAF protects. It must not block. */
interface Service {
    /** {@code identities} are those that the NAF vouches for in this request. */
    CompletionStage<HttpResponse> serve(HttpRequest request, User user, List<String> identities);
}
