import java.io.*;
import java.util.*;

class Conversions {
    static final int SMALL = 1 << 3;
    static final int LARGE = SMALL * 100;
    static int variable = 1;
    interface Marker {}
    sealed interface Closed permits Only {}
    static final class Only implements Closed {}
    static class Bounded<N extends Number> {}
    @interface Sized { int value(); String[] names() default {}; }

    @Sized(value = SMALL, names = "a") void constants(char c, long l) {
        byte fits = SMALL + 'a';
        Character boxed = 65;
        fits += l;
        switch (c) { case SMALL: case 'a': }
        byte tooLarge = LARGE; // error
        byte notConstant = variable; // error
        Long widenedAndBoxed = 1; // error
        switch (c) { case variable: } // error
        switch (c) { case "a": } // error
        switch (l) {} // error
        switch (c) { case SMALL: case 8: } // error
    }

    @Sized(variable) int notConstant; // error
    @Sized(size = 1) int noSuchElement; // error

    @SuppressWarnings("rawtypes")
    <T, C extends Comparable<C>> void castsOfArguments(List<Comparable<?>> open, List<List<T>> nested, List<T> any) {
        Object fine = (List<T>) open;
        fine = (List<String>) any;
        fine = (List<? extends Comparable>) open;
        fine = (List<? super String>) open;
        fine = (List<Comparable>) open; // error
        fine = (List<Comparable<String>>) open; // error
        fine = (List<C>) open; // error
        fine = (List<List<String>>) nested; // error
        fine = (List<? extends List<String>>) nested; // error
    }

    <T extends Number> void casts(Object o, String s, Number n, T t, List<String> strings, Closed closed, int[] ints) {
        Object fine = (Marker) n, unboxed = (int) o, variable = (T) o, array = (Serializable) ints;
        fine = (ArrayList<String>) strings;
        fine = (List<? extends CharSequence>) strings;
        fine = (long) (Integer) n;
        boolean tested = strings instanceof ArrayList<String> && o instanceof List<?> && o == n && o == null;
        fine = (Marker) s; // error
        fine = (Integer) s; // error
        fine = (String) t; // error
        fine = (List<Integer>) strings; // error
        fine = (Marker) closed; // error
        fine = (long[]) ints; // error
        fine = (Long) 1; // error
        tested = s instanceof Number; // error
        tested = o instanceof List<String>; // error
        tested = o instanceof T; // error
        tested = s == n; // error
        tested = 1 == true; // error
        fine = new T(); // error
        fine = new T[1]; // error
        fine = T.class; // error
    }

    int statements(Object o, int i, List<String> strings) {
        String text = 1 + "" + null;
        for (CharSequence each : strings) {}
        for (Integer each : strings) {} // error
        for (Object each : o) {} // error
        if (i) {} // error
        o++; // error
        i = o + 1; // error
        i = 1 << 1.0; // error
        text = "" + System.gc(); // error
        i += "a"; // error
        i[0] = 1; // error
        int[] elements = {1, "a"}; // error
        synchronized (i) {} // error
        try (Object resource = o) {} // error
        try {} catch (String e) {} // error
        try {} catch (IllegalStateException | IllegalArgumentException e) { RuntimeException joined = e; }
        try {} catch (IllegalStateException | RuntimeException e) {} // error
        Bounded<Integer> within;
        Bounded<? extends Marker> possible;
        Bounded<String> outside; // error
        Bounded<Integer, Integer> tooMany; // error
        String<Integer> notGeneric; // error
        List<int> primitive; // error
        new Bounded<>().hashCode();
        new String<>(); // error
        new ArrayList<?>(); // error
        if (i > 0) { throw o; } // error
        if (i > 0) { return; } // error
        return o; // error
    }
}
