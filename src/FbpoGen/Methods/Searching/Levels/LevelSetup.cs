using System.ComponentModel;
using FbpoGen.Methods.Searching;

namespace FbpoGen.CompilerServices;

/// <summary>What a level is built from. Generated code only passes it on.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LevelSetup
{
    internal LevelSetup(Workspace workspace, int depth, Level? next) => (Workspace, Depth, Next) = (workspace, depth, next);

    internal Workspace Workspace { get; }

    internal int Depth { get; }

    internal Level? Next { get; }
}
