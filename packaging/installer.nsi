; The Windows installer, for NSIS 3. It installs for the current user, so it needs no administrator.
; build.py defines VERSION, BUNDLE (the bundle's folder), ICON and INSTALLER (the file to write).

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include MUI2.nsh
!include LogicLib.nsh
!include WinVer.nsh
!include x64.nsh

!define NAME "Dynmod Qt"
!define PROGRAM "$INSTDIR\dynmod-qt.exe"
!define STUDY "DynmodQt.Study"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\DynmodQt"

Name "${NAME}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
BrandingText "${NAME} ${VERSION}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

LangString StudyKind ${LANG_ENGLISH} "Dynmod study"
LangString StudyKind ${LANG_FRENCH} "Étude Dynmod"
LangString StillOpen ${LANG_ENGLISH} "${NAME} is open. Save your work and close it, then try again."
LangString StillOpen ${LANG_FRENCH} "${NAME} est ouvert. Enregistrez votre travail, fermez-le, puis réessayez."
LangString NeedsNewerWindows ${LANG_ENGLISH} "${NAME} needs a 64-bit Windows 10, version 1809 or later, or Windows 11."
LangString NeedsNewerWindows ${LANG_FRENCH} "${NAME} demande Windows 10 64 bits, version 1809 ou plus récente, ou Windows 11."

; A running program cannot be opened for writing. Counts those in $1, and changes nothing.
!macro CountIfRunning FILE
  ${If} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${If} ${Errors}
      IntOp $1 $1 + 1
    ${Else}
      FileClose $0
    ${EndIf}
  ${EndIf}
!macroend

; Removes only what the installer wrote, so a study saved beside the program is kept.
!macro RemoveProgram
  ${Do}
    StrCpy $1 0
    !insertmacro CountIfRunning "${PROGRAM}"
    !insertmacro CountIfRunning "$INSTDIR\dynmod.exe"
    ${If} $1 = 0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
  Delete "${PROGRAM}"
  Delete "$INSTDIR\dynmod.exe"
  Delete "$INSTDIR\README.txt"
  Delete "$INSTDIR\LISEZMOI.txt"
  RMDir /r "$INSTDIR\_internal"
  RMDir /r "$INSTDIR\licences"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastBuild} 17763 ; Windows 10 1809
    MessageBox MB_ICONSTOP "$(NeedsNewerWindows)" /SD IDOK
    Abort
  ${EndIf}
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"
  CreateShortcut "$DESKTOP\${NAME}.lnk" "${PROGRAM}"

  WriteRegStr HKCU "Software\Classes\.dynmod" "" "${STUDY}"
  WriteRegStr HKCU "Software\Classes\${STUDY}" "" "$(StudyKind)"
  WriteRegStr HKCU "Software\Classes\${STUDY}\DefaultIcon" "" "${PROGRAM},0"
  WriteRegStr HKCU "Software\Classes\${STUDY}\shell\open\command" "" '"${PROGRAM}" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "${PROGRAM}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  Delete "$DESKTOP\${NAME}.lnk"
  ReadRegStr $0 HKCU "Software\Classes\.dynmod" ""
  ${If} $0 == "${STUDY}"
    DeleteRegKey HKCU "Software\Classes\.dynmod"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${STUDY}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro AnnounceFileTypes
SectionEnd
