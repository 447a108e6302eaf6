//! Carries a request in from the JVM, as JSON, and a response back, as a `dev.jmlaw.Response`.

use jmlaw_engine::{Request, Response};
use jni::errors::{Error, ThrowRuntimeExAndDefault};
use jni::objects::{JClass, JObject, JString};
use jni::{EnvUnowned, JValue, jni_sig};

/// The exit code of a call that cannot be used.
const UNUSABLE: u8 = 2;

/// A panic in `engine` becomes a `RuntimeException`.
///
/// The caller passes the class of the response. Looked up by name, it could be another class loader's, and the JVM
/// would crash on it.
pub(crate) fn answer<'call>(
    mut env: EnvUnowned<'call>,
    request: &JString<'call>,
    response_class: &JClass<'call>,
    engine: fn(&Request) -> Response,
) -> JObject<'call> {
    env.with_env(|env| -> Result<_, Error> {
        let (exit_code, output, message) = match serde_json::from_str(&request.try_to_string(env)?) {
            Ok(request) => {
                let response = engine(&request);
                (response.exit_code, String::from_utf8_lossy(&response.output).into_owned(), response.message)
            }
            Err(error) => (UNUSABLE, String::new(), format!("error: the plugin and its library do not match: {error}")),
        };
        let output = JString::new(env, output)?;
        let message = JString::new(env, message)?;
        env.new_object(
            response_class,
            jni_sig!("(ILjava/lang/String;Ljava/lang/String;)V"),
            &[JValue::Int(exit_code.into()), JValue::Object(&output), JValue::Object(&message)],
        )
    })
    .resolve::<ThrowRuntimeExAndDefault>()
}
