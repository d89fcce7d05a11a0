"""Calibrates from 9 x 6 chessboards with OpenCV, by each of its two finders."""
import json
import sys

import cv2
import numpy as np

cv2.setNumThreads(1)
finder, *paths = sys.argv[1:]
board = np.array([[k % 9, k // 9, 0] for k in range(54)], np.float32) * 0.025
views = []
for path in paths:
    image = cv2.imread(path, cv2.IMREAD_GRAYSCALE)
    if finder == 'sector':
        found, corners = cv2.findChessboardCornersSB(image, (9, 6), flags=cv2.CALIB_CB_ACCURACY)
    else:
        found, corners = cv2.findChessboardCorners(image, (9, 6))
        if found:
            stop = (cv2.TERM_CRITERIA_EPS + cv2.TERM_CRITERIA_COUNT, 30, 1e-3)
            corners = cv2.cornerSubPix(image, corners, (5, 5), (-1, -1), stop)
    if found:
        views.append(corners)
rms, K, *_ = cv2.calibrateCamera([board] * len(views), views, image.shape[::-1], None, None)
print(json.dumps({'metrics': {'rmsPx': rms, 'views': len(views)}, 'intrinsics': {'fx': K[0, 0]}}))
