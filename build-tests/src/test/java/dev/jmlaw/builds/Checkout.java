package dev.jmlaw.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.spi.ToolProvider;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A scratch copy of an example project, in a folder with a space in its name. */
record Checkout(Path folder) {
    private static final Set<String> BUILT = Set.of("target", "build", ".gradle");

    static Checkout of(String fixture, Path scratch) throws IOException {
        Path source = Folders.FIXTURES.resolve(fixture);
        Path copy = Files.createTempDirectory(scratch, "my project");
        for (Path file : Folders.walk(source)) {
            Path relative = source.relativize(file);
            if (Files.isRegularFile(file) && !isBuilt(relative)) {
                Files.createDirectories(copy.resolve(relative).getParent());
                Files.copy(file, copy.resolve(relative));
            }
        }
        return new Checkout(copy);
    }

    private static boolean isBuilt(Path relative) {
        for (Path name : relative) {
            if (BUILT.contains(name.toString())) {
                return true;
            }
        }
        return false;
    }

    Path path(String file) {
        return folder.resolve(file);
    }

    String read(String file) throws IOException {
        return Files.readString(path(file));
    }

    String readFromJar(String jar, String entry) throws IOException {
        try (FileSystem files = FileSystems.newFileSystem(path(jar))) {
            return Files.readString(files.getPath(entry));
        }
    }

    List<String> entriesOf(String jar) throws IOException {
        try (ZipFile files = new ZipFile(path(jar).toFile())) {
            return files.stream().map(ZipEntry::getName).toList();
        }
    }

    void write(String file, String text) throws IOException {
        Files.createDirectories(path(file).getParent());
        Files.writeString(path(file), text);
    }

    void append(String file, String text) throws IOException {
        Files.writeString(path(file), text, StandardOpenOption.APPEND);
    }

    void replace(String file, String old, String text) throws IOException {
        assertThat(read(file)).contains(old);
        write(file, read(file).replace(old, text));
    }

    void delete(String file) throws IOException {
        Folders.delete(path(file));
    }

    /** When each file with this ending was last written. */
    Map<Path, FileTime> stamps(String ending) throws IOException {
        Map<Path, FileTime> stamps = new TreeMap<>();
        for (Path file : Folders.walk(folder)) {
            if (file.toString().endsWith(ending) && !folder.relativize(file).startsWith(".gradle")) {
                stamps.put(file, Files.getLastModifiedTime(file));
            }
        }
        return stamps;
    }

    /** A class file's members and code. */
    String disassemble(String classFile) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        int exitCode = ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(out, out, "-p", "-c", path(classFile).toString());
        return new Run(exitCode, text.toString()).succeeded();
    }

    String git(String... arguments) throws IOException, InterruptedException {
        return Run.in(folder, List.of("git", "-c", "user.name=test", "-c", "user.email=test@invalid"), arguments)
                .succeeded();
    }

    void commit() throws IOException, InterruptedException {
        write(".gitignore", String.join("\n", BUILT));
        git("init");
        git("add", ".");
        git("commit", "--no-gpg-sign", "-m", "Start");
    }
}
