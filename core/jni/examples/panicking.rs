//! The native library with an engine that panics. The binding's tests load it to see the JVM survive.

#[path = "../src/bridge.rs"]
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
    bridge::answer(env, &request, &response_class, |_| panic!("the engine broke"))
}
