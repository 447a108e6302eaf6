package dev.jmlaw.maven;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.ExecutionListener;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/**
 * Puts copies in the place of a module's source roots. Plugins add test roots in a later phase than the rewrite's, so
 * this listens to the build, and swaps again after each of the module's goals.
 */
final class RootSwap implements InvocationHandler {
    private final MavenProject project;
    private final Map<Path, Path> copies;
    private final ExecutionListener next;

    private RootSwap(MavenProject project, Map<Path, Path> copies, ExecutionListener next) {
        this.project = project;
        this.copies = copies;
        this.next = next;
    }

    static void keepSwapped(MavenSession session, MavenProject project, Map<Path, Path> copies) {
        RootSwap swap = new RootSwap(project, copies, session.getRequest().getExecutionListener());
        swap.swapAll();
        Class<?>[] listener = {ExecutionListener.class};
        session.getRequest().setExecutionListener((ExecutionListener)
                Proxy.newProxyInstance(RootSwap.class.getClassLoader(), listener, swap));
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("mojoSucceeded") && ((ExecutionEvent) arguments[0]).getProject() == project) {
            swapAll();
        }
        try {
            return next == null ? null : method.invoke(next, arguments);
        } catch (InvocationTargetException failure) {
            throw failure.getCause();
        }
    }

    private void swapAll() {
        swap(project.getCompileSourceRoots(), "removeCompileSourceRoot", project::addCompileSourceRoot);
        swap(project.getTestCompileSourceRoots(), "removeTestCompileSourceRoot", project::addTestCompileSourceRoot);
    }

    private void swap(List<String> roots, String remover, Consumer<String> add) {
        for (String root : List.copyOf(roots)) {
            Path copy = copies.get(new Module(project).resolve(root));
            if (copy != null) {
                remove(roots, remover, root);
                add.accept(copy.toString());
            }
        }
    }

    /** Maven has a method for this since 3.9.10, and from then on warns of changes to the list itself. */
    private void remove(List<String> roots, String remover, String root) {
        try {
            MavenProject.class.getMethod(remover, String.class).invoke(project, root);
        } catch (NoSuchMethodException olderMaven) {
            roots.remove(root);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("cannot remove the source root " + root, failure);
        }
    }
}
