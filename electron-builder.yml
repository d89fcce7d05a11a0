appId: org.boresight.workstation
productName: Boresight
directories: { output: build/packages, buildResources: resources/icons }
publish: null
extraMetadata:
  # electron-builder wants a home page. The manual is installed with the app.
  homepage: file:///opt/Boresight/resources/docs
  desktopName: boresight-desktop.desktop

files: [bin, out, resources, LICENSE]
extraResources: [docs]
# The ROS child copies and may compile rclnodejs, which needs real files.
asar: false
# rclnodejs is built on the user's machine, against the user's ROS.
npmRebuild: false
electronLanguages: [en-US, en]

electronFuses:
  # The command line and the ROS child run on this binary, so that no Node need be installed.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

linux:
  target: deb
  executableName: boresight-desktop
  icon: resources/icons
  category: Science;Robotics;Engineering
  synopsis: Robot sensor calibration workstation
  maintainer: Boresight contributors
  desktop:
    entry: { GenericName: Robot calibration, Keywords: robot;lidar;radar;camera;calibration;ROS; }
  extraFiles:
    - { from: packaging/boresight, to: boresight }
    # electron-builder leaves this out of every package.
    - { from: node_modules/rclnodejs/binding.gyp, to: resources/app/node_modules/rclnodejs/binding.gyp }
deb:
  packageCategory: science
  depends: [libgtk-3-0, libnss3, libasound2t64 | libasound2, libgbm1, libxss1, libxtst6, xdg-utils]
  recommends: []
  fpm: [packaging/boresight=/usr/bin/boresight]

win:
  target: nsis
  executableName: boresight-desktop
  icon: resources/icons/512x512.png
  extraFiles: [{ from: packaging/boresight.cmd, to: boresight.cmd }]
nsis: { oneClick: false, allowToChangeInstallationDirectory: true }

mac:
  target: dmg
  category: public.app-category.developer-tools
  icon: resources/icons/512x512.png
  extraResources: [{ from: packaging/boresight-mac, to: boresight }]
