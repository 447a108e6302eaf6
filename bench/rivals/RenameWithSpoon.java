import java.io.File;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import spoon.Launcher;
import spoon.reflect.declaration.CtMethod;
import spoon.reflect.declaration.CtType;
import spoon.reflect.reference.CtExecutableReference;
import spoon.reflect.visitor.filter.TypeFilter;

/** Arguments: a source root, its classpath, and methods without parameters, as {@code a.b.C#m()} with C top-level. */
final class RenameWithSpoon {
    private RenameWithSpoon() {}

    public static void main(String[] arguments) {
        Launcher launcher = new Launcher();
        launcher.addInputResource(arguments[0]);
        launcher.getEnvironment().setSourceClasspath(arguments[1].split(File.pathSeparator));
        var model = launcher.buildModel();
        var references = model.getElements(new TypeFilter<CtExecutableReference<?>>(CtExecutableReference.class));
        Set<CtType<?>> changed = new LinkedHashSet<>();
        for (String target : List.of(arguments).subList(2, arguments.length)) {
            String[] parts = target.split("[#(]");
            CtMethod<?> method = launcher.getFactory().Type().get(parts[0]).getMethod(parts[1]);
            var uses = references.stream()
                    .filter(use -> use.getSimpleName().equals(parts[1]) && use.getDeclaration() == method)
                    .toList();
            for (CtExecutableReference<?> use : uses) {
                use.setSimpleName(parts[1] + "Renamed");
                changed.add(use.getParent(CtType.class).getTopLevelType());
            }
            method.setSimpleName(parts[1] + "Renamed");
            changed.add(method.getTopLevelType());
        }
        changed.forEach(System.out::println);
    }
}
