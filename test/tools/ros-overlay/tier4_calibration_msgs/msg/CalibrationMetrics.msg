int32 num_of_converged_tracks
int32[] num_of_samples
geometry_msgs/Point[] detections
MethodMetrics[] method_metrics
