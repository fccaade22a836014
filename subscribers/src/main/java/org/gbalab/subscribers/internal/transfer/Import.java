package org.gbalab.subscribers.internal.transfer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.subscribers.internal.Intake;
import org.gbalab.subscribers.internal.IntakeRow;

/**
 * Takes a file into a lab, all of it or none.
 *
 * @param notes what was assumed or left out
 * @param unusedFields the names of the file's fields that were left out
 */
public record Import(
        String format, int subscribers, Intake.Summary summary, List<String> notes, List<String> unusedFields) {

    /** {@code options} are those of {@link Reading}. {@code onRead} is told how many have been read so far, after each batch. */
    public static Import run(
            Path file, Intake intake, Fields options, Plmn home, Reading.ShortImsis shortImsis, IntConsumer onRead) {
        List<IntakeRow> batch = new ArrayList<>();
        AtomicInteger staged = new AtomicInteger();
        Runnable flush = () -> {
            intake.stage(batch);
            onRead.accept(staged.addAndGet(batch.size()));
            batch.clear();
        };
        Reading reading = new Reading(options, home, shortImsis, subscriber -> {
            if (batch.size() == Intake.BATCH) {
                flush.run();
            }
            batch.add(IntakeRow.parse(subscriber));
        });
        try {
            String format = SubscriberFile.read(file, reading);
            flush.run();
            return new Import(format, reading.count(), intake.commit(), reading.notes(), reading.unusedFields());
        } catch (BadInputException e) {
            throw new BadInputException("nothing was imported from " + file + ": " + Keys.hiddenIn(e));
        }
    }
}
