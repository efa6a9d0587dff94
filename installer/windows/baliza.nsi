; Per-user installer: it needs no administrator. installer/build.py defines VERSION, BUNDLE, OUTPUT and ICON.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "Baliza ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Baliza"

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Baliza"
!define PROJECT_KEY "Software\Classes\Baliza.Project"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\balizaw.exe"

; There is no page for choosing the folder: the uninstaller removes _internal whole, so the folder must be Baliza's own.
!include MUI2.nsh
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE PortugueseBR

LangString ProjectType ${LANG_ENGLISH} "Baliza project"
LangString ProjectType ${LANG_PORTUGUESEBR} "Projeto do Baliza"

!macro RefreshAssociations
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Section
  RMDir /r "$INSTDIR\_internal" ; libraries of an earlier version must not mix with these
  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Baliza.lnk" "$INSTDIR\balizaw.exe"

  WriteRegStr HKCU "Software\Classes\.baliza" "" "Baliza.Project"
  WriteRegStr HKCU "${PROJECT_KEY}" "" "$(ProjectType)"
  WriteRegStr HKCU "${PROJECT_KEY}\DefaultIcon" "" "$INSTDIR\balizaw.exe,0"
  WriteRegStr HKCU "${PROJECT_KEY}\shell\open\command" "" '"$INSTDIR\balizaw.exe" "%1"'
  !insertmacro RefreshAssociations

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Baliza"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\balizaw.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

; Projects, settings and unsaved work stay.
Section Uninstall
  RMDir /r "$INSTDIR\_internal"
  Delete "$INSTDIR\baliza.exe"
  Delete "$INSTDIR\balizaw.exe"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Baliza.lnk"

  ReadRegStr $0 HKCU "Software\Classes\.baliza" ""
  StrCmp $0 "Baliza.Project" 0 +2
  DeleteRegKey HKCU "Software\Classes\.baliza"
  DeleteRegKey HKCU "${PROJECT_KEY}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro RefreshAssociations
SectionEnd
