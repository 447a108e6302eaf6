<?xml version="1.0" encoding="UTF-8"?>
<!-- Eclipse keeps editing and compiling the original sources. -->
<lifecycleMappingMetadata>
  <pluginExecutions>
    <pluginExecution>
      <pluginExecutionFilter>
        <goals>
          <goal>rewrite</goal>
          <goal>check</goal>
          <goal>verify</goal>
        </goals>
      </pluginExecutionFilter>
      <action>
        <ignore/>
      </action>
    </pluginExecution>
  </pluginExecutions>
</lifecycleMappingMetadata>
