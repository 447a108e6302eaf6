package dev.jmlaw;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** Loads the core from this jar. A library file serves only one class loader, so each takes a copy of its own. */
final class NativeLibrary {
    /** Names a library file to load in place of the jar's. */
    private static final String LIBRARY_PROPERTY = "jmlaw.library";
    /** Names the folder for the copies. */
    private static final String FOLDER_PROPERTY = "jmlaw.tmpdir";

    private static final String FILE_NAME = System.mapLibraryName("jmlaw_jni");
    private static final String COPY_PREFIX = "jmlaw-native-";

    private static boolean loaded;

    private NativeLibrary() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        Path folder = Path.of(System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir")));
        try (InputStream library = open()) {
            Files.createDirectories(folder);
            loadCopy(
                    library,
                    Files.createTempFile(folder, COPY_PREFIX, "-" + FILE_NAME).toAbsolutePath());
            loaded = true;
        } catch (IOException | UnsatisfiedLinkError failure) {
            throw new JmlawException("""
                    error: jmlaw cannot load its native library from %s: %s
                    help: if that folder is read-only or mounted noexec, name another with -D%s=FOLDER
                    %s""".formatted(folder, failure, FOLDER_PROPERTY, howToBuild()), failure);
        }
    }

    private static InputStream open() throws IOException {
        String named = System.getProperty(LIBRARY_PROPERTY);
        if (named != null) {
            return Files.newInputStream(Path.of(named));
        }
        InputStream bundled = NativeLibrary.class.getResourceAsStream("native/" + platform() + "/" + FILE_NAME);
        if (bundled == null) {
            throw new JmlawException(
                    "error: this package of jmlaw has no native library for " + platform() + "\n" + howToBuild());
        }
        return bundled;
    }

    private static String howToBuild() {
        return "help: to build a library for this machine, run `cargo build --release -p jmlaw-jni` in jmlaw's"
                + " sources, and pass -D" + LIBRARY_PROPERTY + "=/path/to/target/release/" + FILE_NAME;
    }

    /** Spelt as Rust spells systems and processors, which is where scripts/package takes the name from. */
    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).split(" ")[0];
        String processor = System.getProperty("os.arch");
        return (system.equals("mac") ? "macos" : system) + "-" + (processor.equals("amd64") ? "x86_64" : processor);
    }

    @SuppressWarnings("restricted")
    private static void loadCopy(InputStream library, Path copy) throws IOException {
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                library.transferTo(out);
            }
            System.load(copy.toString());
        } finally {
            // Windows keeps a loaded file, so there each build deletes those of earlier ones.
            if (!copy.toFile().delete()) {
                deleteOldCopies(copy.getParent());
            }
        }
    }

    /** Spares new copies, which a parallel build may be about to load. */
    private static void deleteOldCopies(Path folder) {
        long cutoff = Instant.now().minus(Duration.ofHours(1)).toEpochMilli();
        try (DirectoryStream<Path> copies = Files.newDirectoryStream(folder, COPY_PREFIX + "*-" + FILE_NAME)) {
            for (Path copy : copies) {
                if (copy.toFile().lastModified() < cutoff) {
                    copy.toFile().delete();
                }
            }
        } catch (IOException unlistable) {
            // Leftovers only cost disk space.
        }
    }
}
