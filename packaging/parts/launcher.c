// kgscope.com, which a shell on Windows prefers to kgscope.exe beside it.
//
// The .exe has no console, so that a double click shows none, and a shell would not wait for it. This has one: it
// starts the .exe with the same arguments and streams, waits, and returns its exit code.
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

// Ctrl+C reaches the .exe too, and ends the wait.
static BOOL WINAPI keep_waiting(DWORD event) { return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT; }

int main(void) {
    static wchar_t program[32768];
    wcscpy(program + GetModuleFileNameW(NULL, program, ARRAYSIZE(program)) - wcslen(L"com"), L"exe");

    // Whoever ends this process means to end the .exe.
    HANDLE job = CreateJobObjectW(NULL, NULL);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, GetCurrentProcess());
    SetConsoleCtrlHandler(keep_waiting, TRUE);

    STARTUPINFOW start = {
        .cb = sizeof start,
        .dwFlags = STARTF_USESTDHANDLES,
        .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
        .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
        .hStdError = GetStdHandle(STD_ERROR_HANDLE),
    };
    PROCESS_INFORMATION process;
    if (!CreateProcessW(program, GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &start, &process)) {
        fprintf(stderr, "error: cannot start kgscope.exe, which must be in the same folder (error %lu)\n", GetLastError());
        return 1;
    }
    DWORD code = 1;
    WaitForSingleObject(process.hProcess, INFINITE);
    GetExitCodeProcess(process.hProcess, &code);
    return (int)code;
}
