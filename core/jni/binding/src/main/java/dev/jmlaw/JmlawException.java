package dev.jmlaw;

/** A reason to fail the build. The message is written for the user, and needs no stack trace. */
public final class JmlawException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public JmlawException(String message) {
        super(message);
    }

    JmlawException(String message, Throwable cause) {
        super(message, cause);
    }
}
