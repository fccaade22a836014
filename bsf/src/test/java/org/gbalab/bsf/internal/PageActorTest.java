package org.gbalab.bsf.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.bsf.internal.TestSet.IMPI;
import static org.gbalab.bsf.internal.TestSet.TMPI;

import akka.Done;
import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.ManualTime;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.testkit.CallingThreadDispatcher;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.protocol.gba.Impi;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PageActorTest {
    private static final Impi OTHER = new Impi("other@ims.example.org");
    private static final Duration LIFETIME = Duration.ofHours(1);

    /** So the actor has finished with a message before the test moves the clock. */
    private static final Props ON_THE_TESTS_THREAD = DispatcherSelector.fromConfig(CallingThreadDispatcher.Id());

    @AutoClose("shutdownTestKit")
    private static final ActorTestKit KIT =
            ActorTestKit.create(ManualTime.config().withFallback(ConfigFactory.load("application-test")));

    private final LabClock clock = new LabClock();
    private final Set<Page> here = ConcurrentHashMap.newKeySet();
    private final ActorRef<PageActor.Command> page =
            KIT.spawn(PageActor.create(EntityContext.alone("0"), clock, here), ON_THE_TESTS_THREAD);

    @Test
    void onlyItsPresentHolderWithdrawsAnAlias() {
        register(TMPI, IMPI);
        register(TMPI, OTHER);

        page.tell(new PageActor.Withdraw(TMPI, IMPI));
        assertThat(resolve(TMPI)).contains(OTHER);
        page.tell(new PageActor.Withdraw(TMPI, OTHER));
        assertThat(resolve(TMPI)).isEmpty();
    }

    @Test
    void thePageEndsWithItsLastAlias() {
        ManualTime timers = ManualTime.get(KIT.system());
        register(TMPI, IMPI);

        timers.timePasses(Duration.ofMinutes(1));
        assertThat(resolve(TMPI)).contains(IMPI);

        assertThat(here).hasSize(1);
        clock.skip(LIFETIME);
        timers.timePasses(LIFETIME);
        KIT.createTestProbe().expectTerminated(page);
        assertThat(here).isEmpty();
    }

    private void register(String alias, Impi impi) {
        TestProbe<Done> probe = KIT.createTestProbe();
        page.tell(new PageActor.Register(alias, impi, clock.instant().plus(LIFETIME), probe.ref()));
        probe.expectMessage(Done.done());
    }

    private Optional<Impi> resolve(String alias) {
        TestProbe<PageActor.Resolved> probe = KIT.createTestProbe();
        page.tell(new PageActor.Resolve(alias, probe.ref()));
        return probe.receiveMessage().impi();
    }
}
