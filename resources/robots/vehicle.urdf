<?xml version="1.0"?>
<!-- A car made of boxes, with a front radar and a front lidar in the frames of an Autoware sensor kit. -->
<robot name="vehicle-demo">
  <link name="base_link">
    <visual><origin xyz="1.35 0 0.6"/><geometry><box size="4.5 1.8 0.7"/></geometry></visual>
    <visual><origin xyz="0.9 0 1.25"/><geometry><box size="2.6 1.6 0.6"/></geometry></visual>
    <visual><origin xyz="0 0 0.33" rpy="1.5708 0 0"/><geometry><cylinder radius="0.33" length="1.9"/></geometry></visual>
    <visual><origin xyz="2.7 0 0.33" rpy="1.5708 0 0"/><geometry><cylinder radius="0.33" length="1.9"/></geometry></visual>
  </link>
  <joint name="sensor_kit_base_joint" type="fixed">
    <parent link="base_link"/><child link="sensor_kit_base_link"/><origin xyz="0.9 0 1.6"/>
  </joint>
  <link name="sensor_kit_base_link"/>
  <joint name="lidar_front_base_joint" type="fixed">
    <parent link="sensor_kit_base_link"/><child link="lidar_front_base_link"/><origin xyz="2.3 0.1 -0.4" rpy="0 0 1.570796"/>
  </joint>
  <link name="lidar_front_base_link"/>
  <joint name="lidar_front_joint" type="fixed">
    <parent link="lidar_front_base_link"/><child link="lidar_front"/><origin xyz="0 0 0.047"/>
  </joint>
  <link name="lidar_front">
    <visual><geometry><cylinder radius="0.058" length="0.11"/></geometry></visual>
  </link>
  <joint name="radar_joint" type="fixed">
    <parent link="sensor_kit_base_link"/><child link="front_center/radar_link"/><origin xyz="2.72 0 -0.9"/>
  </joint>
  <link name="front_center/radar_link">
    <visual><geometry><box size="0.03 0.14 0.09"/></geometry></visual>
  </link>
</robot>
