@echo off
rem Runs mrip. It needs only Java 17 or later, from JAVA_HOME or the PATH.
setlocal
set "MRIP_JAVA=java"
if defined JAVA_HOME set "MRIP_JAVA=%JAVA_HOME%\bin\java"
"%MRIP_JAVA%" -Xlog:disable %MRIP_JAVA_OPTS% -jar "%~dp0..\mrip.jar" %*
exit /b %ERRORLEVEL%
