package dev.jmlaw.maven;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.ExecutionListener;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Puts copies in the place of the modules' source roots. Plugins add roots after the rewrite too, for tests and in
 * forked lifecycles, so this listens to the build, and swaps again after each goal.
 */
final class RootSwap implements InvocationHandler {
    /** For each module, the copies by their roots. A forked lifecycle's project equals the one that it came from. */
    private final Map<MavenProject, Map<Path, Path>> copies = new ConcurrentHashMap<>();

    private ExecutionListener next;

    void keepSwapped(MavenSession session, MavenProject project, Map<Path, Path> copiesByRoot) {
        if (copies.isEmpty()) {
            next = session.getRequest().getExecutionListener();
            Class<?>[] listener = {ExecutionListener.class};
            session.getRequest().setExecutionListener((ExecutionListener)
                    Proxy.newProxyInstance(RootSwap.class.getClassLoader(), listener, this));
        }
        copies.put(project, copiesByRoot);
        swapRoots(project);
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("mojoStarted")) {
            swapCompilerSettings((ExecutionEvent) arguments[0]);
        } else if (method.getName().equals("mojoSucceeded")) {
            swapRoots(((ExecutionEvent) arguments[0]).getProject());
        }
        try {
            return next == null ? null : method.invoke(next, arguments);
        } catch (InvocationTargetException failure) {
            throw failure.getCause();
        }
    }

    /** The compiler plugin can be given its own list of roots, and then ignores the project's. */
    private void swapCompilerSettings(ExecutionEvent event) {
        MojoExecution execution = event.getMojoExecution();
        if (execution.getPlugin().getKey().equals(Module.COMPILER)) {
            Xpp3Dom roots = execution.getConfiguration().getChild(Module.COMPILER_ROOTS);
            for (Xpp3Dom root : roots == null ? new Xpp3Dom[0] : roots.getChildren()) {
                copyOf(event.getProject(), root.getValue()).ifPresent(root::setValue);
            }
        }
    }

    private void swapRoots(MavenProject project) {
        swap(project, project.getCompileSourceRoots(), "removeCompileSourceRoot", project::addCompileSourceRoot);
        swap(
                project,
                project.getTestCompileSourceRoots(),
                "removeTestCompileSourceRoot",
                project::addTestCompileSourceRoot);
    }

    private void swap(MavenProject project, List<String> roots, String remover, Consumer<String> add) {
        for (String root : List.copyOf(roots)) {
            copyOf(project, root).ifPresent(copy -> {
                remove(project, roots, remover, root);
                add.accept(copy);
            });
        }
    }

    private Optional<String> copyOf(MavenProject project, String root) {
        return Optional.ofNullable(root == null ? null : copies.get(project))
                .map(byRoot -> byRoot.get(new Module(project).resolve(root)))
                .map(Path::toString);
    }

    /** Maven has a method for this since 3.9.10, and from then on warns of changes to the list itself. */
    private static void remove(MavenProject project, List<String> roots, String remover, String root) {
        try {
            MavenProject.class.getMethod(remover, String.class).invoke(project, root);
        } catch (NoSuchMethodException olderMaven) {
            roots.remove(root);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("cannot remove the source root " + root, failure);
        }
    }
}
