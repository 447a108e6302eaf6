//! The native library behind the build plugins. Its Java side is in `binding/`.

mod bridge;

use jni::EnvUnowned;
use jni::objects::{JClass, JObject, JString};

/// `dev.jmlaw.Jmlaw.call`
#[unsafe(no_mangle)]
pub extern "system" fn Java_dev_jmlaw_Jmlaw_call<'call>(
    env: EnvUnowned<'call>,
    _class: JClass<'call>,
    request: JString<'call>,
    response_class: JClass<'call>,
) -> JObject<'call> {
    bridge::answer(env, &request, &response_class, jmlaw_engine::run)
}
