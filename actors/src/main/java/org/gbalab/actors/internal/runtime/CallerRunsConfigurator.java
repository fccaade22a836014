package org.gbalab.actors.internal.runtime;

import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.ExecutorServiceConfigurator;
import akka.dispatch.ExecutorServiceFactory;
import com.typesafe.config.Config;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.gbalab.actors.internal.CallerRuns;

/** Lets gbalab-akka.conf name {@link CallerRuns} as a dispatcher's executor. Its mailbox still gives an actor one thread at a time. */
public final class CallerRunsConfigurator extends ExecutorServiceConfigurator {
    public CallerRunsConfigurator(Config config, DispatcherPrerequisites prerequisites) {
        super(config, prerequisites);
    }

    @Override
    public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory unused) {
        return Service::new;
    }

    /** It has no threads, so there is nothing to shut down. */
    private static final class Service extends AbstractExecutorService {
        @Override
        public void execute(Runnable task) {
            CallerRuns.INSTANCE.execute(task);
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
