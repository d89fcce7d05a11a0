@echo off
rem The command line of an installed Boresight, on the Node inside its Electron.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0boresight-desktop.exe" "%~dp0resources\app\bin\boresight.js" %*
