import java.io.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;

class Inference {
    static <T> T id(T x) { return x; }
    static <T> T any() { return null; }
    static <T> T either(T one, T other) { return one; }
    static <T> void same(List<T> one, List<T> other) {}
    static <T extends Comparable<T>> T comparable() { return null; }
    static <E extends Enum<E>> List<E> constants() { return null; }
    static <A, B, C> Function<A, C> compose(Function<B, C> second, Function<A, B> first) { return null; }
    static <A, B> B apply(Function<A, B> function, A argument) { return null; }
    static <T> T[] arrayOf(T... elements) { return elements; }
    interface Risky<T, X extends Throwable> { T get() throws X; }
    static <T, X extends Throwable> X thrown(Risky<T, X> risky) { return null; }

    void calls(List<String> strings, List<? extends Number> numbers, List raw, Class<?> type) {
        List<Number> widened = Arrays.asList(1, 2.0);
        long unboxed = id(1);
        int fromTarget = any();
        either(1, 2.0).intValue();
        either("a", new StringBuilder()).length();
        either(new ArrayList<String>(), new HashSet<String>()).iterator().next().trim();
        either(new String[0], new Integer[0])[0].hashCode();
        comparable().compareTo(null);
        constants().get(0).ordinal();
        numbers.get(0).intValue();
        List<String> unchecked = id(raw);
        Class<?> again = id(type);
        arrayOf("a", "b")[0].trim();
        Collections.max(strings).trim();
        Map<String, List<Integer>> nested = new HashMap<>(Map.of("a", new ArrayList<>()));
        Class<? extends List> own = strings.getClass();
        List<Object> onlyObject = (List<? super Object>) raw;
        same(numbers, numbers); // error
        numbers.add(1); // error
        List<Object> invariant = id(strings); // error
        String erased = Collections.unmodifiableList(raw).get(0); // error
        Object notComparable = Collections.max(List.of(new Object())); // error
        any().trim(); // error
    }

    void lambdas(List<String> strings, Map<String, Integer> map, Optional<? extends CharSequence> text) {
        Map<Integer, List<String>> groups = strings.stream().collect(Collectors.groupingBy(s -> s.length()));
        strings.stream().collect(Collectors.toMap(s -> s.trim(), String::length)).get("").intValue();
        strings.stream().collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.counting())).firstKey();
        strings.stream().flatMap(s -> Stream.of(s.split(""))).map(StringBuilder::new).forEach(b -> b.reverse());
        strings.stream().toArray(String[]::new)[0].trim();
        strings.sort(Comparator.comparing(s -> s.length()));
        strings.sort(Comparator.comparing(String::length).thenComparing(s -> s.trim()).reversed());
        map.entrySet().stream().sorted(Map.Entry.comparingByValue()).map(Map.Entry::getKey).forEach(k -> k.trim());
        text.map(t -> t.length()).orElseThrow(IllegalStateException::new).intValue();
        Function<String, Integer> composed = compose(b -> b.length(), a -> new StringBuilder(a));
        apply(a -> a.trim(), "a").length();
        apply(a -> apply(b -> b + a.length(), 1), "a").intValue();
        CompletableFuture.supplyAsync(() -> "a").thenCompose(s -> CompletableFuture.completedFuture(s.length())).join();
        Function<Integer, Function<String, Character>> curried = i -> s -> s.charAt(i);
        Comparator<? super String> explicit = (CharSequence a, CharSequence b) -> a.length();
        Supplier<Supplier<List<String>>> deep = () -> ArrayList::new;
        Runnable marked = (Runnable & Serializable) () -> {};
        IOException checked = thrown(() -> new FileReader("a"));
        thrown(() -> new FileReader("a")).getMessage();
        Supplier<Byte> narrowed = () -> 1;
        Function<int[], int[]> cloned = int[]::clone;
        Object noInterface = () -> {}; // error
        Runnable hasValue = () -> 1; // error
        Supplier<String> wrongResult = () -> 1; // error
        Function<String, String> wrongArity = () -> ""; // error
        Function<String, String> wrongParameter = (Integer i) -> ""; // error
        Function<Integer, String> staticOrNot = Integer::toString; // error
        Supplier<Integer> needsObject = String::length; // error
        Function<Integer, String> staticThroughObject = "a"::valueOf; // error
        Supplier<List<String>> noInstances = List::new; // error
        strings.sort(Comparator.comparing(s -> s.length()).reversed()); // error
    }

    void branches(boolean test, int number, Integer boxed, List<? extends Number> numbers) {
        List<String> poly = test ? new ArrayList<>() : List.of();
        Supplier<String> function = test ? () -> "a" : String::new;
        char constant = test ? 'a' : 0;
        Integer orNull = test ? 1 : null;
        (test ? "a" : new StringBuilder()).length();
        List<String> switched = switch (number) { case 1 -> List.of(); default -> { yield new ArrayList<>(); } };
        var promoted = switch (number) { case 1 -> 1; default -> 2.0; };
        var projected = numbers.get(0);
        projected = 1;
        var anonymous = new ArrayList<>(List.of("a")) { private int extra() { return get(0).length(); } };
        anonymous.extra();
        Comparator<String> diamond = new Comparator<>() { public int compare(String a, String b) { return 0; } };
        for (var element : numbers) { element.intValue(); }
        new ArrayList<>() { void overridesNothing() {} }; // error
        char variable = test ? 'a' : number; // error
        int lossy = promoted; // error
        String oneBranch = test ? "a" : 1; // error
        var nothing = null; // error
        var noValue = System.gc(); // error
    }

    static <T> List<T> flat(Iterable<? extends Supplier<? extends T>> all) { return null; }

    <T> void nestedWildcards(Iterable<? extends Supplier<? extends T>> all, T one) {
        flat(all).add(one);
        flat(all).add("a"); // error
    }

    /** Trying overloads must not multiply the work. */
    static <T> List<T> wrap(T x) { return null; }
    static <T> Set<T> wrap(T x, T... more) { return null; }
    static <T> T run(Supplier<T> x) { return null; }
    static void run(Runnable x) {}

    void deep() {
        wrap(wrap(wrap(wrap(wrap(wrap(wrap(wrap(wrap(wrap(wrap(wrap("a")))))))))))).get(0).get(0).size();
        run(() -> run(() -> run(() -> run(() -> run(() -> run(() -> "a")))))).trim();
    }
}
