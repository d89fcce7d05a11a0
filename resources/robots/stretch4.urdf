<?xml version="1.0"?>
<!-- A robot made of primitives, with the frames, joints and main dimensions of a Hello Robot Stretch 4. -->
<robot name="stretch4-demo">
  <link name="base_footprint"/>
  <joint name="base_ref" type="fixed">
    <parent link="base_footprint"/><child link="base_link"/><origin xyz="0 0 0.028" rpy="0 0 0"/>
  </joint>
  <link name="base_link">
    <visual><origin xyz="0 0 0.095"/><geometry><cylinder radius="0.213" length="0.19"/></geometry></visual>
    <collision><origin xyz="0 0 0.095"/><geometry><cylinder radius="0.213" length="0.19"/></geometry></collision>
  </link>
  <joint name="head_joint" type="fixed">
    <parent link="base_link"/><child link="head_link"/><origin xyz="-0.093 -0.098 1.559" rpy="0 0 0"/>
  </joint>
  <link name="head_link">
    <visual><origin xyz="0.005 0.098 -0.028"/><geometry><box size="0.2 0.2 0.08"/></geometry></visual>
    <collision><origin xyz="0.005 0.098 -0.028"/><geometry><box size="0.2 0.2 0.08"/></geometry></collision>
  </link>
  <joint name="lidar_left_joint" type="fixed">
    <parent link="head_link"/><child link="lidar_left_link"/><origin xyz="0.131744 0.222414 -0.058328" rpy="-3.054657 -0.781600 0.749563"/>
  </joint>
  <link name="lidar_left_link">
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.032"/></geometry></visual>
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.032"/></geometry></collision>
  </link>
  <joint name="lidar_right_joint" type="fixed">
    <parent link="head_link"/><child link="lidar_right_link"/><origin xyz="0.131744 -0.026414 -0.058328" rpy="-3.054657 0.781600 2.392030"/>
  </joint>
  <link name="lidar_right_link">
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.032"/></geometry></visual>
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.032"/></geometry></collision>
  </link>
  <joint name="mast_joint" type="fixed">
    <parent link="base_link"/><child link="mast_link"/><origin xyz="-0.093 -0.098 0.004" rpy="0 0 0"/>
  </joint>
  <link name="mast_link">
    <visual><origin xyz="0 0 0.86"/><geometry><box size="0.076 0.04 1.35"/></geometry></visual>
    <collision><origin xyz="0 0 0.86"/><geometry><box size="0.076 0.04 1.35"/></geometry></collision>
  </link>
  <joint name="lift_joint" type="prismatic">
    <parent link="mast_link"/><child link="lift_link"/><origin xyz="0 0 0.241" rpy="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="1.2" effort="0" velocity="0.3"/>
  </joint>
  <link name="lift_link">
    <visual><origin xyz="-0.015 0.05 0.035"/><geometry><box size="0.16 0.2 0.17"/></geometry></visual>
    <collision><origin xyz="-0.015 0.05 0.035"/><geometry><box size="0.16 0.2 0.17"/></geometry></collision>
  </link>
  <joint name="arm_l0_joint" type="fixed">
    <parent link="lift_link"/><child link="arm_l0_link"/><origin xyz="0.017 0.098 -0.013" rpy="0 0 0"/>
  </joint>
  <link name="arm_l0_link">
    <visual><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.094 0.08"/></geometry></visual>
    <collision><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.094 0.08"/></geometry></collision>
  </link>
  <joint name="arm_l1_joint" type="prismatic">
    <parent link="arm_l0_link"/><child link="arm_l1_link"/><origin xyz="0.012 0 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="0.13" effort="0" velocity="0.1"/>
  </joint>
  <link name="arm_l1_link">
    <visual><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.086 0.072"/></geometry></visual>
    <collision><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.086 0.072"/></geometry></collision>
  </link>
  <joint name="arm_l2_joint" type="prismatic">
    <parent link="arm_l1_link"/><child link="arm_l2_link"/><origin xyz="0.012 0 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="0.13" effort="0" velocity="0.1"/>
  </joint>
  <link name="arm_l2_link">
    <visual><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.078 0.064"/></geometry></visual>
    <collision><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.078 0.064"/></geometry></collision>
  </link>
  <joint name="arm_l3_joint" type="prismatic">
    <parent link="arm_l2_link"/><child link="arm_l3_link"/><origin xyz="0.012 0 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="0.13" effort="0" velocity="0.1"/>
  </joint>
  <link name="arm_l3_link">
    <visual><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.070 0.056"/></geometry></visual>
    <collision><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.070 0.056"/></geometry></collision>
  </link>
  <joint name="arm_l4_joint" type="prismatic">
    <parent link="arm_l3_link"/><child link="arm_l4_link"/><origin xyz="0.012 0 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="0.13" effort="0" velocity="0.1"/>
  </joint>
  <link name="arm_l4_link">
    <visual><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.062 0.048"/></geometry></visual>
    <collision><origin xyz="0.058 0 0"/><geometry><box size="0.21 0.062 0.048"/></geometry></collision>
  </link>
  <joint name="wrist_joint" type="fixed">
    <parent link="arm_l4_link"/><child link="wrist_link"/><origin xyz="0.199 0 -0.037" rpy="0 0 0"/>
  </joint>
  <link name="wrist_link">
    <visual><origin xyz="-0.012 0 0.034"/><geometry><box size="0.08 0.056 0.068"/></geometry></visual>
    <collision><origin xyz="-0.012 0 0.034"/><geometry><box size="0.08 0.056 0.068"/></geometry></collision>
  </link>
  <joint name="wrist_yaw_joint" type="revolute">
    <parent link="wrist_link"/><child link="wrist_yaw_link"/><origin xyz="0 0 0" rpy="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.135" upper="4.276" effort="0" velocity="7"/>
  </joint>
  <link name="wrist_yaw_link">
    <visual><origin xyz="0 0 -0.036"/><geometry><cylinder radius="0.028" length="0.072"/></geometry></visual>
    <collision><origin xyz="0 0 -0.036"/><geometry><cylinder radius="0.028" length="0.072"/></geometry></collision>
  </link>
  <joint name="wrist_pitch_joint" type="revolute">
    <parent link="wrist_yaw_link"/><child link="wrist_pitch_link"/><origin xyz="0 -0.042 -0.045" rpy="0 0 0"/>
    <axis xyz="0 1 0"/><limit lower="-1.135" upper="4.276" effort="0" velocity="7"/>
  </joint>
  <link name="wrist_pitch_link">
    <visual><origin xyz="0.007 -0.036 0"/><geometry><box size="0.07 0.072 0.056"/></geometry></visual>
    <collision><origin xyz="0.007 -0.036 0"/><geometry><box size="0.07 0.072 0.056"/></geometry></collision>
  </link>
  <joint name="wrist_roll_joint" type="revolute">
    <parent link="wrist_pitch_link"/><child link="wrist_roll_link"/><origin xyz="0.042 -0.045 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="-4.276" upper="1.135" effort="0" velocity="7"/>
  </joint>
  <link name="wrist_roll_link">
    <visual><origin xyz="0.065 0 0" rpy="0 1.570796 0"/><geometry><cylinder radius="0.032" length="0.13"/></geometry></visual>
    <collision><origin xyz="0.065 0 0" rpy="0 1.570796 0"/><geometry><cylinder radius="0.032" length="0.13"/></geometry></collision>
  </link>
  <joint name="gripper_finger_left_joint" type="revolute">
    <parent link="wrist_roll_link"/><child link="gripper_finger_left_link"/><origin xyz="0.057 0.022 0" rpy="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="0.5" effort="0" velocity="1"/>
  </joint>
  <link name="gripper_finger_left_link">
    <visual><origin xyz="0.105 0 0"/><geometry><box size="0.21 0.012 0.016"/></geometry></visual>
    <collision><origin xyz="0.105 0 0"/><geometry><box size="0.21 0.012 0.016"/></geometry></collision>
  </link>
  <joint name="gripper_finger_right_joint" type="revolute">
    <parent link="wrist_roll_link"/><child link="gripper_finger_right_link"/><origin xyz="0.057 -0.022 0" rpy="3.141593 0 0"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="0.5" effort="0" velocity="1"/>
  </joint>
  <link name="gripper_finger_right_link">
    <visual><origin xyz="0.105 0 0"/><geometry><box size="0.21 0.012 0.016"/></geometry></visual>
    <collision><origin xyz="0.105 0 0"/><geometry><box size="0.21 0.012 0.016"/></geometry></collision>
  </link>
</robot>
