import java.util.List;

public abstract sealed class Sample<T extends Comparable<T> & Runnable> implements Iterable<T> {
    public static final String NAME = "sample";
    protected static final long SIZE = 1L << 40;
    public Sample<T>.Inner<? super int[]> inner;

    public abstract <E extends Exception> List<? extends T> take(T first, long... rest) throws E;

    public abstract non-sealed class Inner<U> extends Sample<T> {
    }
}
