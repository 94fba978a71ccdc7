<!-- Gazebo's window for a world that has none. Naming one plugin replaces all of the default ones. -->
<gui>
  <plugin filename="MinimalScene" name="3D View">
    <gz-gui>
      <title>3D View</title>
      <property key="state" type="string">docked</property>
      <property key="showTitleBar" type="bool">false</property>
    </gz-gui>
    <engine>ogre2</engine>
    <scene>scene</scene>
    <ambient_light>0.4 0.4 0.4</ambient_light>
    <background_color>0.8 0.8 0.8</background_color>
    <camera_pose>CAMERA_POSE</camera_pose>
  </plugin>
  <plugin filename="GzSceneManager" name="GzSceneManager">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="InteractiveViewControl" name="InteractiveViewControl">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="CameraTracking" name="CameraTracking">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="MarkerManager" name="MarkerManager">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="SelectEntities" name="SelectEntities">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="Spawn" name="Spawn">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="EntityContextMenuPlugin" name="EntityContextMenuPlugin">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="VisualizationCapabilities" name="VisualizationCapabilities">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">5</property>
      <property key="height" type="double">5</property>
    </gz-gui>
  </plugin>
  <plugin filename="Shapes" name="Shapes">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="x" type="double">0</property>
      <property key="y" type="double">0</property>
      <property key="width" type="double">300</property>
      <property key="height" type="double">50</property>
    </gz-gui>
  </plugin>
  <plugin filename="TransformControl" name="Transform control">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="x" type="double">300</property>
      <property key="y" type="double">0</property>
      <property key="width" type="double">250</property>
      <property key="height" type="double">50</property>
    </gz-gui>
  </plugin>
  <plugin filename="WorldControl" name="World control">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="height" type="double">72</property>
      <property key="z" type="double">1</property>
      <anchors target="3D View">
        <line own="left" target="left"/>
        <line own="bottom" target="bottom"/>
      </anchors>
    </gz-gui>
    <play_pause>true</play_pause>
    <step>true</step>
    <start_paused>true</start_paused>
    <use_event>true</use_event>
  </plugin>
  <plugin filename="WorldStats" name="World stats">
    <gz-gui>
      <property key="state" type="string">floating</property>
      <property key="showTitleBar" type="bool">false</property>
      <property key="width" type="double">290</property>
      <property key="height" type="double">110</property>
      <property key="z" type="double">1</property>
      <anchors target="3D View">
        <line own="right" target="right"/>
        <line own="bottom" target="bottom"/>
      </anchors>
    </gz-gui>
    <sim_time>true</sim_time>
    <real_time_factor>true</real_time_factor>
  </plugin>
  <plugin filename="EntityTree" name="Entity tree">
    <gz-gui>
      <property key="state" type="string">docked</property>
      <property key="showTitleBar" type="bool">false</property>
    </gz-gui>
  </plugin>
  <plugin filename="ComponentInspector" name="Component inspector">
    <gz-gui>
      <property key="state" type="string">docked</property>
      <property key="showTitleBar" type="bool">false</property>
    </gz-gui>
  </plugin>
</gui>
