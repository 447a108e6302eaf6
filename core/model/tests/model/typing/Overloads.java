import java.io.*;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.function.*;

/** Each overload has its own result type, so an assignment compiles only if the right one is chosen. */
class Overloads {
    static class A {}
    static class B {}
    static class C {}

    A phase(long x) { return null; }
    B phase(Integer x) { return null; }
    C phase(int... x) { return null; }
    A boxing(Object x) { return null; }
    B boxing(int x) { return null; }
    A nulls(Object x) { return null; }
    B nulls(String x) { return null; }
    A tie(String x) { return null; }
    B tie(Integer x) { return null; }
    A cross(Object x, String y) { return null; }
    B cross(String x, Object y) { return null; }
    A spread(Object... x) { return null; }
    B spread(String first, String... x) { return null; }
    A numbers(int... x) { return null; }
    B numbers(Object... x) { return null; }
    A wide(float x) { return null; }
    B wide(double x) { return null; }
    A small(byte x) { return null; }
    <T> A generic(T x) { return null; }
    <T> B generic(List<T> x) { return null; }
    <T extends Number> C generic(T x) { return null; }
    <T> T id(T x) { return x; }

    void phases(short s, Integer boxed, List raw) {
        A a = phase(s);
        B b = phase(boxed);
        C c = phase();
        c = phase(1, 2);
        a = boxing(boxed);
        b = boxing('c');
        a = boxing(id(1));
        b = nulls(null);
        a = wide(1L);
        b = spread("a", "b");
        a = spread("a", 1);
        a = spread();
        a = generic("text");
        b = generic(List.of(1));
        b = generic(raw);
        c = generic(1);
        tie(null); // error
        cross("a", "b"); // error
        numbers(1); // error
        small(1); // error
        phase("text"); // error
        this.<String, String>id("a"); // error
        this.<String>generic(1); // error
    }

    A task(Runnable x) { return null; }
    B task(Callable<String> x) { return null; }
    A supply(IntSupplier x) { return null; }
    B supply(Supplier<Integer> x) { return null; }
    A map(Function<String, String> x) { return null; }
    B map(ToIntFunction<String> x) { return null; }
    A arity(Function<String, String> x) { return null; }
    B arity(BinaryOperator<String> x) { return null; }
    A shape(Consumer<String> x) { return null; }
    B shape(Predicate<String> x) { return null; }
    A nested(Supplier<IntSupplier> x) { return null; }
    B nested(Callable<Supplier<Integer>> x) { return null; }

    void functions(Integer boxed) {
        A a = task(() -> {});
        B b = task(() -> "a");
        b = task(() -> toString());
        a = task(() -> System.gc());
        b = task(() -> { throw new Error(); });
        b = task(() -> { while (true) {} });
        a = supply(() -> 1);
        b = supply(() -> boxed);
        b = supply(() -> id(1));
        a = supply("a"::length);
        b = map((String s) -> s.length());
        b = map(String::length);
        a = arity(x -> x);
        b = arity((x, y) -> x);
        b = arity(String::concat);
        a = shape(x -> { x.isEmpty(); });
        b = shape(x -> !x.isEmpty());
        a = nested(() -> () -> 1);
        shape(x -> x.isEmpty()); // error
        map(x -> x.length()); // error
    }

    class Inner {
        A phase(String x) { return null; }

        void innermostClassHidesTheOthers() {
            A a = phase("a");
            B b = boxing(1);
            phase(1); // error
        }
    }

    interface Wide { Object get(); void close() throws IOException; }
    interface Narrow { String get(); void close() throws InterruptedException; }
    interface Both extends Wide, Narrow {}

    <T extends Wide & Narrow> void equivalentAbstractMethods(Both both, T variable) {
        String one = both.get();
        String other = variable.get();
        int hash = both.hashCode();
        both.clone(); // error
    }
}
