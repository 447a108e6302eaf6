package dev.jmlaw;

/** What the core is asked to do with a plan. */
public enum Command {
    CHECK("check"),
    DIFF("diff"),
    REWRITE("rewrite"),
    APPLY("apply-in-place"),
    VERIFY("verify");

    final String wireName;

    Command(String wireName) {
        this.wireName = wireName;
    }
}
