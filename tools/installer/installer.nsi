; The Windows installer. tools/build_installer.py defines VERSION, RUNTIME, KILOBYTES, LICENCE and OUTPUT.
;
; All that it carries goes in one folder, "runtime". A new one is unpacked beside the old, and takes its
; place by two renamings, so that a failure leaves the old one whole.

Target amd64-unicode
RequestExecutionLevel user
SetCompressor /SOLID lzma
ManifestDPIAware true
AllowSkipFiles off

!include MUI2.nsh
!include FileFunc.nsh
!include LogicLib.nsh
!include Sections.nsh

!define NAME "pvvalue-xl"
!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"
!define XLAM "$APPDATA\Microsoft\Excel\XLSTART\pvvalue_xl.xlam"
!define SHORTCUT "$SMPROGRAMS\${NAME}.lnk"
; The exit statuses of a silent run.
!define FAILED 2
!define IN_USE 3
!define PART_FAILED 4

Name "${NAME} ${VERSION}"
BrandingText "${NAME}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${KEY}" "InstallLocation"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

Var Earlier ; the folder of an earlier installation, if there is one
Var Problem

!define MUI_ICON "${RUNTIME}/pvvalue.ico"
!define MUI_UNICON "${RUNTIME}/pvvalue.ico"
!define MUI_FINISHPAGE_TEXT "${NAME} is in the Start menu. It opens in your browser, and works offline."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open it now"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenApp
!insertmacro MUI_PAGE_LICENSE "${LICENCE}"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A silent run shows no window, so it says why in a file.
!macro Say words
  ${If} ${Silent}
    FileOpen $9 "$TEMP\${NAME}-setup.log" w
    FileWriteUTF16LE /BOM $9 "${words}$\r$\n"
    FileClose $9
  ${Else}
    MessageBox MB_ICONEXCLAMATION "${words}"
  ${EndIf}
!macroend

!macro Stop status words
  !insertmacro Say "${words}"
  SetErrorLevel ${status}
  Quit
!macroend

; A file that a program has loaded cannot be opened for writing.
!macro IfInUse file words
  ${If} ${FileExists} "${file}"
    ClearErrors
    FileOpen $9 "${file}" a
    ${If} ${Errors}
      StrCpy $Problem "${words}"
    ${EndIf}
    FileClose $9
  ${EndIf}
!macroend

!macro IfExcelRuns words
  FindWindow $9 XLMAIN
  ${If} $9 <> 0
    StrCpy $Problem "${words}"
  ${EndIf}
  ; Excel can also run with no window. A PROCESSENTRY32W is 568 bytes, with its name from byte 44.
  System::Call "kernel32::CreateToolhelp32Snapshot(i 2, i 0) p .r5"
  System::Call "*(i 568, &i564) p .r6"
  System::Call "kernel32::Process32FirstW(p r5, p r6) i .r7"
  ${DoWhile} $7 <> 0
    System::Call "*$6(&i44, &w260 .r8)"
    ${If} $8 == "excel.exe"
      StrCpy $Problem "${words}"
    ${EndIf}
    System::Call "kernel32::Process32NextW(p r5, p r6) i .r7"
  ${Loop}
  System::Free $6
  System::Call "kernel32::CloseHandle(p r5)"
!macroend

; Before anything is changed. It asks again until the programs are closed, or the user gives up.
!macro WaitUntilClosed minds_excel
  ${Do}
    StrCpy $Problem ""
    !insertmacro IfInUse "$INSTDIR\runtime\python.exe" "${NAME} is running. Press Quit on its page."
    !insertmacro IfInUse "$INSTDIR\runtime\pythonw.exe" "${NAME} is running. Press Quit on its page."
    !insertmacro IfInUse "$Earlier\runtime\python.exe" "${NAME} is running. Press Quit on its page."
    !insertmacro IfInUse "$Earlier\runtime\pythonw.exe" "${NAME} is running. Press Quit on its page."
    ${If} ${minds_excel} == yes
      !insertmacro IfExcelRuns "Excel is running. Save your work, and close it."
      !insertmacro IfInUse "${XLAM}" "Excel is running. Save your work, and close it."
    ${EndIf}
    ${IfThen} $Problem == "" ${|} ${ExitDo} ${|}
    ${If} ${Silent}
      !insertmacro Stop ${IN_USE} "$Problem Nothing has been changed."
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$Problem Nothing has been changed." IDCANCEL`
      SetErrorLevel ${IN_USE}
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Leaves its status in $0, and what it said in $1.
!macro Python folder steps
  nsExec::ExecToStack '"${folder}\runtime\python.exe" -m pvvalue_setup ${steps}'
  Pop $0
  Pop $1
!macroend

!macro OrSay words
  ${If} $0 != 0
    !insertmacro Say "${NAME} is installed, but ${words}. $1"
    SetErrorLevel ${PART_FAILED}
  ${EndIf}
!macroend

; Only what we put there: the folder itself stays if it holds anything of the user's.
!macro RemoveFrom folder
  RMDir /r "${folder}\runtime"
  Delete "${folder}\Uninstall.exe"
  RMDir "${folder}"
!macroend

Section "The app" App
  SectionIn RO
  Call Check
  SetOutPath "$INSTDIR\runtime.new"
  ClearErrors
  File /r "${RUNTIME}/*"
  SetOutPath "$TEMP"
  ${IfNot} ${Errors}
  ${AndIf} ${FileExists} "$INSTDIR\runtime"
    Rename "$INSTDIR\runtime" "$INSTDIR\runtime.old"
  ${EndIf}
  ${IfNot} ${Errors}
    Rename "$INSTDIR\runtime.new" "$INSTDIR\runtime"
    ${IfNotThen} ${Errors} ${|} Goto placed ${|}
    Rename "$INSTDIR\runtime.old" "$INSTDIR\runtime"
  ${EndIf}
  RMDir /r "$INSTDIR\runtime.new"
  RMDir "$INSTDIR"
  !insertmacro Stop ${FAILED} "The files could not be put in $INSTDIR. Check that the disk has room, and that no program has them open. Nothing has been changed."

placed:
  RMDir /r "$INSTDIR\runtime.old"
  ${If} $Earlier != "$INSTDIR"
    !insertmacro Python "$Earlier" remove_from_path
    !insertmacro RemoveFrom "$Earlier"
  ${EndIf}
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  SetOutPath "$INSTDIR" ; where the shortcut starts
  CreateShortcut "${SHORTCUT}" "$INSTDIR\runtime\pythonw.exe" "-m pvvalue_xl app" "$INSTDIR\runtime\pvvalue.ico" 0 SW_SHOWNORMAL "" "Value a solar system"
  WriteRegStr HKCU "${KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${KEY}" DisplayIcon "$INSTDIR\runtime\pvvalue.ico"
  WriteRegStr HKCU "${KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${KEY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${KEY}" NoModify 1
  WriteRegDWORD HKCU "${KEY}" NoRepair 1
  DeleteRegValue HKCU "${KEY}" OnPath
  DetailPrint "Preparing for the first start"
  !insertmacro Python "$INSTDIR" "prepare remove_from_path"
  !insertmacro OrSay "it did not start"
SectionEnd

Section "The Excel add-in" Addin
  !insertmacro Python "$INSTDIR" install_addin
  !insertmacro OrSay "the add-in is not"
SectionEnd

Section /o "The pvvalue command" Command
  !insertmacro Python "$INSTDIR" add_to_path
  !insertmacro OrSay "the command is not on your PATH"
  WriteRegDWORD HKCU "${KEY}" OnPath 1
SectionEnd

!insertmacro MUI_FUNCTION_DESCRIPTION_BEGIN
  !insertmacro MUI_DESCRIPTION_TEXT ${App} "Value a system, study sales and print the report, in your browser."
  !insertmacro MUI_DESCRIPTION_TEXT ${Addin} "Puts =PV_APPRAISE and the other functions into Excel."
  !insertmacro MUI_DESCRIPTION_TEXT ${Command} "For those who use a command prompt. It adds a folder to your PATH."
!insertmacro MUI_FUNCTION_DESCRIPTION_END

Function .onInit
  ${GetParameters} $2
  ClearErrors
  ${GetOptions} $2 "/ADDIN" $3
  ${If} ${Errors}
  ${AndIf} ${Silent}
    !insertmacro UnselectSection ${Addin}
  ${EndIf}
  ; One that is there already is always replaced, since it must match the program.
  ${If} ${FileExists} "${XLAM}"
    !insertmacro SelectSection ${Addin}
    !insertmacro SetSectionFlag ${Addin} ${SF_RO}
  ${EndIf}
  ReadRegDWORD $4 HKCU "${KEY}" OnPath
  ClearErrors
  ${GetOptions} $2 "/PATH" $3
  ${IfNot} ${Errors}
  ${OrIf} $4 == 1
    !insertmacro SelectSection ${Command}
  ${EndIf}
FunctionEnd

Function Check
  Delete "$TEMP\${NAME}-setup.log"
  ReadRegStr $Earlier HKCU "${KEY}" InstallLocation
  ${IfNot} ${FileExists} "$Earlier\runtime\pvvalue_setup.py"
    StrCpy $Earlier "$INSTDIR"
  ${EndIf}
  ${If} ${FileExists} "$INSTDIR\runtime"
  ${AndIfNot} ${FileExists} "$INSTDIR\runtime\pvvalue_setup.py"
    !insertmacro Stop ${FAILED} "$INSTDIR has a folder named runtime that is not ours. Choose another place."
  ${EndIf}
  StrCpy $4 no
  ${If} ${SectionIsSelected} ${Addin}
  ${OrIf} ${FileExists} "$Earlier\runtime"
    StrCpy $4 yes
  ${EndIf}
  !insertmacro WaitUntilClosed $4
  ; What a run that was cut off may have left.
  RMDir /r "$INSTDIR\runtime.new"
  RMDir /r "$INSTDIR\runtime.old"
FunctionEnd

Function OpenApp
  Exec '"$INSTDIR\runtime\pythonw.exe" -m pvvalue_xl app'
FunctionEnd

Section Uninstall
  StrCpy $Earlier "$INSTDIR"
  Delete "$TEMP\${NAME}-setup.log"
  !insertmacro WaitUntilClosed yes
  !insertmacro Python "$INSTDIR" "remove_from_path remove_addin"
  ${If} $0 != 0
    !insertmacro Say "The add-in may not have been removed. If ${XLAM} is still there, delete it. $1"
    SetErrorLevel ${PART_FAILED}
  ${EndIf}
  SetOutPath "$TEMP"
  !insertmacro RemoveFrom "$INSTDIR"
  RMDir "$LOCALAPPDATA\Programs" ; only if it is empty
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "${KEY}"
SectionEnd
