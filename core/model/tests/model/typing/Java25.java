import module java.base;

class Java25 {
    sealed interface Result<T> permits Value, Empty {}
    record Value<T>(T value) implements Result<T> {}
    record Empty<T>() implements Result<T> {}
    record Pair<A, B>(A first, B second) {}
    enum Level { LOW }

    int patterns(Result<Pair<String, ? extends Number>> result, Object object) {
        if (object instanceof Pair(String text, _)) { text.trim(); }
        if (object instanceof Pair(var only)) {} // error
        if (result instanceof Value(String wrong)) {} // error
        switch (object) { case Level.LOW -> {} case null, default -> {} }
        switch (object) { case 1 -> {} default -> {} } // error
        switch (object) { case Number n -> {} case Integer i -> {} default -> {} } // error
        switch (result) { case Empty<?> e -> {} } // error
        BiFunction<String, String, Integer> unnamed = (_, _) -> 0;
        return switch (result) {
            case Value(Pair(var text, var number)) when text.isEmpty() -> number.intValue();
            case Value(var pair) -> pair.first().length();
            case Empty() -> text.length(); // error
        };
    }

    class Inner {}
    static class Outside extends Inner {} // error

    int field;

    Java25(int x) {
        field = x;
        this.field = x;
        int early = field; // error
        hashCode(); // error
        super();
        int late = field;
    }
}
