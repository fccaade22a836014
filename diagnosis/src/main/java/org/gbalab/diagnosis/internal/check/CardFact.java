package org.gbalab.diagnosis.internal.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.MasterFiles;
import org.gbalab.protocol.internal.files.UsimFiles;
import org.gbalab.ue.internal.card.CardSurvey.Directory;

/** Something by which a card's vendor can tell which card was checked. None is a secret. */
public record CardFact(String name, String value) {
    /** They come from the files, so a card with which no session can start has them too. What is blank or unread is left out. */
    static List<CardFact> of(Octets atr, List<Directory> directories) {
        List<CardFact> facts = new ArrayList<>();
        facts.add(read("ICCID", directories.get(0), MasterFiles.ICCID));
        facts.add(new CardFact("ATR", atr.toHex()));
        for (Directory directory : directories) {
            Application.of(directory.aid()).ifPresent(kind -> facts.addAll(of(kind, directory)));
        }
        return facts.stream().filter(fact -> !fact.value().isEmpty()).toList();
    }

    private static List<CardFact> of(Application kind, Directory directory) {
        CardFact aid = new CardFact(kind + " AID", directory.aid().toHex());
        CardFact services = read(kind + " service table", directory, kind.serviceTable());
        return kind == Application.USIM
                ? List.of(aid, read("IMSI", directory, UsimFiles.IMSI), services)
                : List.of(
                        aid,
                        read("IMPI", directory, IsimFiles.IMPI),
                        read("IMPU", directory, IsimFiles.IMPU),
                        read("Home domain", directory, IsimFiles.DOMAIN),
                        services);
    }

    private static CardFact read(String name, Directory directory, Ef<?> ef) {
        return new CardFact(
                name,
                directory.file(ef).stream()
                        .flatMap(file -> file.content().values().stream())
                        .map(Object::toString)
                        .collect(joining(", ")));
    }
}
