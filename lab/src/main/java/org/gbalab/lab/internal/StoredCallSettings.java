package org.gbalab.lab.internal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.gbalab.actors.internal.Futures;
import org.gbalab.nafkc.internal.xcap.Account;
import org.gbalab.nafkc.internal.xcap.AccountStore;
import org.gbalab.nafkc.internal.xcap.Accounts;
import org.gbalab.nafkc.internal.xcap.Result;
import org.gbalab.nafkc.internal.xcap.XcapSettings;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xcap.XmlSource;

/** Reads call settings from the NAF's store. Asking over Ut would bootstrap, and so take the place of a real phone's Ks. */
final class StoredCallSettings {
    private StoredCallSettings() {}

    /** Empty if the subscriber has deleted the document. */
    static Optional<XmlSource> of(LabRuntime lab, Impi impi, List<String> impus) {
        Account fresh = Account.starting(XcapSettings.read(
                        lab.context().settings().section("naf.xcap"),
                        lab.folder().path())
                .defaultDocument());
        AtomicReference<Account> found = new AtomicReference<>(fresh);
        try (AccountStore store = new AccountStore(lab.folder().path())) {
            Futures.await(store.update(new Accounts.Owner(Optional.of(impi), impus), fresh, account -> {
                found.set(account);
                return new Result(HttpResponse.empty(204), account);
            }));
        }
        return Optional.ofNullable(found.get()).flatMap(Account::document);
    }
}
