package dev.jmlaw;

/** The way into the core. Safe to call from several threads and several class loaders. */
public final class Jmlaw {
    private Jmlaw() {}

    /**
     * Runs a request to its end.
     *
     * @throws JmlawException if a step is refused, the input cannot be used, or the core cannot be loaded or breaks
     */
    public static Response run(Request request) {
        NativeLibrary.load();
        String json = request.toJson();
        Response response;
        try {
            response = call(json, Response.class);
        } catch (RuntimeException panic) {
            throw new JmlawException("error: jmlaw broke, which is a bug in jmlaw: " + panic.getMessage(), panic);
        }
        if (response.exitCode() != 0) {
            throw new JmlawException(response.message().stripTrailing());
        }
        return response;
    }

    private static native Response call(String request, Class<Response> responseClass);
}
