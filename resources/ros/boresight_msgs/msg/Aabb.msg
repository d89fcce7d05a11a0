# A box along the axes of header.frame_id, in metres. Its upper corner is aabb_min + aabb_size.
std_msgs/Header header
geometry_msgs/Point aabb_min
geometry_msgs/Vector3 aabb_size
