import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openrewrite.InMemoryExecutionContext;
import org.openrewrite.Recipe;
import org.openrewrite.config.CompositeRecipe;
import org.openrewrite.internal.InMemoryLargeSourceSet;
import org.openrewrite.java.ChangeMethodName;
import org.openrewrite.java.JavaParser;

/** Arguments: a source root, its classpath, and methods without parameters, as {@code a.b.C#m()}. */
final class RenameWithOpenRewrite {
    private RenameWithOpenRewrite() {}

    public static void main(String[] arguments) throws IOException {
        Path root = Path.of(arguments[0]);
        List<Path> classpath = Stream.of(arguments[1].split(File.pathSeparator)).map(Path::of).toList();
        List<Recipe> renames = new ArrayList<>();
        for (String method : List.of(arguments).subList(2, arguments.length)) {
            String name = method.substring(method.indexOf('#') + 1, method.indexOf('('));
            renames.add(new ChangeMethodName(method.replace('#', ' '), name + "Renamed", true, false));
        }
        var context = new InMemoryExecutionContext();
        try (Stream<Path> paths = Files.walk(root)) {
            List<Path> files = paths.filter(path -> path.toString().endsWith(".java")).toList();
            var parser = JavaParser.fromJavaVersion().classpath(classpath).build();
            var sources = new InMemoryLargeSourceSet(parser.parse(files, root, context).toList());
            var results = new CompositeRecipe(renames).run(sources, context).getChangeset().getAllResults();
            results.forEach(result -> System.out.print(result.diff()));
        }
    }
}
