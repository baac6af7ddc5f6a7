@echo off
rem Puts the bundle that holds this script in your Start menu, and makes it open .family files.
rem The bundle stays where it is. "install.cmd --remove" takes both back.
setlocal
set "PROGRAM=%~dp0Modular Designer.exe"
set "SHORTCUT=%APPDATA%\Microsoft\Windows\Start Menu\Programs\Modular Designer.lnk"
set "CLASSES=HKCU\Software\Classes"
if "%~1"=="--remove" goto remove

reg add "%CLASSES%\.family" /f /ve /d ModularDesigner.Family || exit /b 1
reg add "%CLASSES%\ModularDesigner.Family" /f /ve /d "Product family" || exit /b 1
reg add "%CLASSES%\ModularDesigner.Family\DefaultIcon" /f /ve /d "%PROGRAM%,0" || exit /b 1
reg add "%CLASSES%\ModularDesigner.Family\shell\open\command" /f /ve /d "\"%PROGRAM%\" \"%%1\"" || exit /b 1
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:SHORTCUT); $link.TargetPath = $env:PROGRAM; $link.Save()"
exit /b

:remove
reg delete "%CLASSES%\.family" /f
reg delete "%CLASSES%\ModularDesigner.Family" /f
del "%SHORTCUT%"
