package other;

public class Guarded {
    protected int field;
    protected static int shared;
    int packaged;

    protected Guarded() {}
    public Guarded(int x) {}
    Guarded(String x) {}

    protected void method() {}
    void choose(String x) {}
    public int choose(Object x) { return 0; }
    public static Secret secret() { return null; }
    public static void spread(Secret... secrets) {}
    public static void accept(java.util.function.Consumer<Secret> consumer) {}
    public static void run(Hidden function) {}

    protected static class Nested { protected Nested() {} }
    static class Secret { public int open; public void open() {} }
    interface Hidden { void run(); }
}
