/** ROS's conventional names for a mobile base, and for its projection on the floor. */
export const BASE_LINK = 'base_link';
export const BASE_FOOTPRINT = 'base_footprint';
