using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FbpoGen.Cli.Tests;

/// <summary>A Linux terminal that a test can close, after which writing to it fails.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private readonly FileStream _master = new("/dev/ptmx", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);

    public PseudoTerminal()
    {
        byte[] name = new byte[64];
        Assert.Equal((0, 0), (Unlock(_master.SafeFileHandle), GetName(_master.SafeFileHandle, name, name.Length)));
        Device = Encoding.ASCII.GetString(name).TrimEnd('\0');
    }

    public string Device { get; }

    /// <summary>Waits until the terminal has shown some text.</summary>
    public void Await(string text)
    {
        for (string shown = ""; !shown.Contains(text, StringComparison.Ordinal);)
            shown += (char)_master.ReadByte();
    }

    public void Dispose() => _master.Dispose();

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(SafeFileHandle master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int GetName(SafeFileHandle master, [Out] byte[] name, nint length);
}
