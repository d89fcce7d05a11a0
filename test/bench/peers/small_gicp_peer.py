"""small_gicp as a peer. Takes one JSON request as its argument and prints one JSON answer."""

import json
import struct
import sys
import time

import numpy as np
import small_gicp


def register(target, source, threads):
    return small_gicp.align(
        target,
        source,
        registration_type="GICP",
        downsampling_resolution=0.1,
        max_correspondence_distance=0.4,
        max_iterations=100,
        num_threads=threads,
    ).T_target_source


def moved(points, pose):
    return points @ pose[:3, :3].T + pose[:3, 3]


def returns_of(xyz):
    squared = np.einsum("ij,ij->i", xyz, xyz)
    return xyz[squared > 0].astype(np.float64)


def pair(request):
    """Times the registration alone, on clouds that are already decoded, cleaned and moved by the guess."""
    guess = np.reshape(request["guess"], (4, 4))
    target, source = (returns_of(np.fromfile(path, "<f4").reshape(-1, 3)) for path in request["files"])
    source = moved(source, guess)
    times = []
    for _ in range(request["runs"]):
        start = time.perf_counter()
        correction = register(target, source, request["threads"])
        times.append(1000 * (time.perf_counter() - start))
    return {"pose": (correction @ guess).ravel().tolist(), "timesMs": times}


def points_of(message, count, step):
    """A CDR PointCloud2 ends with its data's length, its data and one flag."""
    start = message.index(struct.pack("<II", count * step, count * step)) + 8
    return returns_of(np.ndarray((count, 3), "<f4", message, start, (step, 4)))


def recipe(request):
    """GICP on each pair of scans, then the mean translation and the chordal mean of the rotations."""
    from mcap.reader import make_reader

    guess = np.reshape(request["guess"], (4, 4))
    corrections, latest = [], {}
    with open(request["file"], "rb") as file:
        for _, channel, message in make_reader(file).iter_messages(topics=request["topics"]):
            latest[channel.topic] = points_of(message.data, request["points"], request["pointStep"])
            if len(latest) == 2:
                target, source = (latest.pop(topic) for topic in request["topics"])
                corrections.append(register(target, moved(source, guess), request["threads"]))
    mean = np.mean(corrections, axis=0)
    u, _, vt = np.linalg.svd(mean[:3, :3])
    mean[:3, :3] = u @ vt
    return {"pose": (mean @ guess).ravel().tolist(), "pairs": len(corrections)}


request = json.loads(sys.argv[1])
print(json.dumps({"pair": pair, "recipe": recipe}[request["job"]](request)))
