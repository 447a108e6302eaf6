package samples.record;

import static java.util.Objects.*;
import static java.lang.Math.max;
import module java.sql;
import java.lang.annotation.*;
import java.util.*;
import java.util.function.*;

/** The corners of Java's grammar; see {@link Shape#area()}. */
@SuppressWarnings({"all", "unchecked",})
public class Language<T extends Comparable<T> & Cloneable> {
    @Target(ElementType.TYPE_USE) @interface Use { int value() default 1; String[] names() default {}; }
    sealed interface Shape permits Dot, Box, Open { default double area() { return 0x1.8p1; } }
    record Dot(int x, int... rest) implements Shape { Dot { assert x > 0 : "x"; } }
    record Box<U>(U item, Shape inner) implements Shape { }
    static non-sealed class Open implements Shape { };
    enum Door { open, @Deprecated module(1) { int size() { return 2; } }, with(), ; Door(int... n) { } int size() { return 1; } }
    enum Nothing { ; }

    class Inner { Inner(Language<T> Language.this) { } <V> Inner(V v) { <String>this("", 1); } <V> Inner(V v, int i) { } }
    class Deeper extends Inner { Deeper(Language<T> outer) { int early = 1; outer.super(); } }

    static int counts[] = {1, 2,}, grid[][] = {{}, {,}};
    java.util.@Use List<@Use ? extends Map<String, int @Use [] []>> deep;
    static { counts[0] >>>= 1; }
    { deep = null; }

    <E extends Exception> int old(@Use Language<T> this, final String @Use ... words)[] throws E { return null; }

    Object expressions(int a, int b, Object o, int record, int when, int var) {
        a = (a) - b + (int) -b + (a) * (b) - (Integer) (b) << 1 >> 2;
        boolean c = a < b == b > a || o instanceof final String s && !s.isEmpty() ^ o instanceof int[];
        Supplier<Supplier<List<List<String>>>> nested = () -> ArrayList<List<String>>::new;
        IntFunction<int[]> make = int[]::new;
        BinaryOperator<Integer> sum = (var x, var _) -> x, first = (x, y) -> { return x; };
        Runnable both = (Runnable & Cloneable) () -> Language.super.toString();
        Supplier<String> text = super::toString, other = c ? () -> "a" : this::toString;
        o = new @Use int @Use [a][b][];
        o = new int[] {1}[0] + new int[0].length + int.class.getName() + Map.Entry[].class + 'x' + '\'' + '\177';
        o = this.new Inner() { }.hashCode() + Language.this.<RuntimeException>old().length + -2147483648 + 1_0L + .5e-1f;
        record = when++ + ++var - -a;
        return """
            one \
            "line" \"""
            """;
    }

    int statements(Shape shape, Door door, AutoCloseable given) throws Exception {
        outer: for (int i = 0, j = 1; ; i++, j--) for (var d : Door.values()) if (i > j) break outer; else continue outer;
        for (counts[0] = 0; false == true || given == null; );
        do ; while (given == null);
        try (given; final var second = given;) { } catch (final IllegalStateException | Error _) { } finally { }
        synchronized (this) { record Local(int a) { } enum Kind { A } interface Face { } abstract class Half { } }
        switch (door) { case open: case module, with: int k = 1; break; default: };
        switch (door) { }
        return switch (shape) {
            case Box<?>(String s, Box<?>(var item, _)) when s.isEmpty() -> 1;
            case Dot _, Open _ -> { yield (2); }
            case Box<?> box when box.item == given -> switch (door) { default: yield -3; };
            case null, default -> throw new Error();
        };
    }
}
