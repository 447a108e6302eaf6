package dev.jmlaw;

import java.io.PrintWriter;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs test classes in the JVM that the gate starts, with the project's own JUnit. */
final class JUnitPlatformRunner {
    private JUnitPlatformRunner() {}

    public static void main(String[] classes) {
        var selectors = Stream.of(classes).map(DiscoverySelectors::selectClass).toList();
        var listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectors)
                                .build(),
                        listener);

        var out = new PrintWriter(System.out);
        listener.getSummary().printFailuresTo(out);
        out.flush();
        System.exit(listener.getSummary().getTotalFailureCount() == 0 ? 0 : 1);
    }
}
