package org.gbalab.uicc.internal.os;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.apdu.Tlv;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.uicc.internal.memory.Directory;
import org.gbalab.uicc.internal.memory.StoredFile;

/** SELECT and STATUS, and the other commands that name a file by its path (TS 102 221 8.4, 8.5, 11.1). */
record Selection(CardState card, AccessControl access, Fcps fcps) {
    private static final int WITH_FCP = 0x04;
    private static final int NO_DATA = 0x0C;
    private static final int TERMINATE = 0x40;

    /** TS 102 221 does not define it, but phones select applications so, and cards answer 9000. */
    private static final int ISO_DEFAULT = 0x00;

    /** A directory, or a file in it. */
    private record Target(Directory directory, Optional<Ef<?>> file) {
        static Target of(Directory directory) {
            return new Target(directory, Optional.empty());
        }
    }

    Reply select(Channel channel, CommandApdu command) {
        int answer = command.p2() & NO_DATA;
        int control = command.p2() & ~NO_DATA;
        boolean byAid = command.p1() == 0x04;
        Refusal.unless(
                (answer == WITH_FCP || answer == NO_DATA || (byAid && answer == ISO_DEFAULT))
                        && (control & (byAid ? ~(TERMINATE | 0x03) : 0xFF)) == 0,
                StatusWord.BAD_P1_P2);
        Target target = byAid ? Target.of(application(channel, command.data(), control)) : locate(channel, command);
        Reply reply = answer != WITH_FCP
                ? Reply.OK
                : Reply.of(target.file()
                        .map(ef -> fcps.of(target.directory(), ef))
                        .orElseGet(() -> fcps.of(target.directory())));
        boolean deactivated = target.file()
                .filter(ef -> !card.content(target.directory(), ef).activated())
                .isPresent();
        return reply.with(deactivated ? StatusWord.FILE_DEACTIVATED : StatusWord.OK)
                .then(() -> {
                    channel.enter(target.directory(), target.file());
                    if (byAid) {
                        switchApplication(
                                channel,
                                (control & TERMINATE) == 0 ? Optional.of(target.directory()) : Optional.empty());
                    }
                });
    }

    private void switchApplication(Channel channel, Optional<Directory> application) {
        if (!channel.application.equals(application)) {
            card.sessionEnds(channel);
        }
        channel.application = application;
        channel.authentication = new Blocks();
        channel.enter(application.orElse(Directory.MF), Optional.empty());
        application.ifPresent(selected -> card.memory = card.memory.havingSelected(selected.aid()));
    }

    /** TS 31.103 5.1.1.1 refuses "first" with a partial AID after a reset. Real tools select so, and it is accepted. */
    private Directory application(Channel channel, Octets name, int control) {
        Refusal.unless(!name.isEmpty() && name.length() <= 16, StatusWord.WRONG_LENGTH);
        List<Directory> matches = card.memory.applications().stream()
                .filter(adf -> adf.aid().startsWith(name))
                .toList();
        int active = channel.application.map(matches::indexOf).orElse(-1);
        int index = (control & TERMINATE) != 0
                ? active
                : switch (control) {
                    case 0 -> 0;
                    case 1 ->
                        card.memory.recentAids().stream()
                                .mapToInt(matches.stream().map(Directory::aid).toList()::indexOf)
                                .filter(i -> i >= 0)
                                .findFirst()
                                .orElse(matches.size() - 1);
                    case 2 -> active < 0 ? -1 : active + 1;
                    default -> active - 1;
                };
        Refusal.unless(index >= 0 && index < matches.size(), StatusWord.FILE_NOT_FOUND);
        return matches.get(index);
    }

    private Target locate(Channel channel, CommandApdu command) {
        Octets data = command.data();
        Optional<Target> found = switch (command.p1()) {
            case 0x00 -> {
                Refusal.unless(!data.isEmpty() || command.p2() == NO_DATA, StatusWord.BAD_P1_P2);
                yield data.isEmpty() ? Optional.of(Target.of(Directory.MF)) : byFid(channel, fid(data));
            }
            case 0x01 ->
                child(channel.directory, fid(data))
                        .filter(target -> target.file().isEmpty());
            case 0x03 -> {
                Refusal.unless(data.isEmpty(), StatusWord.LC_DOES_NOT_FIT);
                yield channel.directory.equals(Directory.MF) ? Optional.empty() : Optional.of(Target.of(Directory.MF));
            }
            case 0x08 ->
                data.startsWith(Octets.ofNumber(Df.CURRENT_APPLICATION, 2))
                        ? channel.application.flatMap(
                                adf -> data.length() == 2 ? Optional.of(Target.of(adf)) : path(adf, data.slice(2)))
                        : path(Directory.MF, data);
            case 0x09 -> path(channel.directory, data);
            default -> throw new Refusal(StatusWord.BAD_P1_P2);
        };
        return found.orElseThrow(Refusal.of(StatusWord.FILE_NOT_FOUND));
    }

    private Optional<Target> byFid(Channel channel, int fid) {
        if (fid == Df.CURRENT_APPLICATION) {
            return channel.application.map(Target::of);
        }
        if (fid == Df.MF.fid()) {
            return Optional.of(Target.of(Directory.MF));
        }
        return fid == channel.directory.df().fid()
                ? Optional.of(Target.of(channel.directory))
                : child(channel.directory, fid);
    }

    private Optional<Target> path(Directory start, Octets fids) {
        Refusal.unless(!fids.isEmpty() && fids.length() % 2 == 0, StatusWord.LC_DOES_NOT_FIT);
        Optional<Target> first = child(start, fid(fids.slice(0, 2)));
        return fids.length() == 2
                ? first
                : first.filter(step -> step.file().isEmpty()).flatMap(step -> path(step.directory(), fids.slice(2)));
    }

    private Optional<Target> child(Directory parent, int fid) {
        if (parent.equals(Directory.MF)
                && fid == Df.TELECOM.fid()
                && card.memory.files().containsKey(Directory.TELECOM)) {
            return Optional.of(Target.of(Directory.TELECOM));
        }
        return card.find(parent, ef -> ef.fid() == fid).map(ef -> new Target(parent, Optional.of(ef)));
    }

    private static int fid(Octets data) {
        Refusal.unless(data.length() == 2, StatusWord.LC_DOES_NOT_FIT);
        return (int) data.toNumber();
    }

    Reply status(Channel channel, CommandApdu command) {
        Refusal.unless(command.p1() <= 2, StatusWord.BAD_P1_P2);
        Reply reply = switch (command.p2()) {
            case 0x00 -> Reply.of(fcps.of(channel.directory));
            case 0x01 ->
                Reply.of(new Tlv(
                                0x84,
                                channel.application
                                        .orElseThrow(Refusal.of(StatusWord.FILE_NOT_FOUND))
                                        .aid())
                        .encode());
            case NO_DATA -> Reply.OK;
            default -> throw new Refusal(StatusWord.BAD_P1_P2);
        };
        // After this announcement a terminal may simply cut the power.
        return command.p1() == 2 ? reply.then(() -> card.sessionEnds(channel)) : reply;
    }

    /** ACTIVATE FILE and DEACTIVATE FILE. */
    Reply setActivated(Channel channel, CommandApdu command, boolean activated) {
        Refusal.unless(Set.of(0x00, 0x08, 0x09).contains(command.p1()) && command.p2() == 0, StatusWord.BAD_P1_P2);
        Target target = command.p1() == 0 && command.data().isEmpty()
                ? new Target(channel.directory, channel.file)
                : locate(channel, command);
        Ef<?> ef = target.file()
                .orElseThrow(
                        Refusal.of(command.data().isEmpty() ? StatusWord.NO_CURRENT_EF : StatusWord.WRONG_STRUCTURE));
        access.require(target.directory(), ef, activated ? AccessRule.ACTIVATE : AccessRule.DEACTIVATE);
        card.memory = card.memory.with(
                target.directory(),
                ef.fid(),
                new StoredFile(card.content(target.directory(), ef).records(), activated));
        channel.enter(target.directory(), target.file());
        return Reply.OK;
    }
}
