using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;

namespace FbpoGen.Methods.Searching;

/// <summary>The chain for a structure that is data: the library's kernels, and a child that loops over the terms.</summary>
internal static class LibraryChain
{
    public static Level CreateLevel(int dimension, LevelSetup setup) => dimension switch
    {
        1 => Create<Kernel1>(setup),
        2 => Create<Kernel2>(setup),
        3 => Create<Kernel3>(setup),
        4 => Create<Kernel4>(setup),
        5 => Create<Kernel5>(setup),
        6 => Create<Kernel6>(setup),
        7 => Create<Kernel7>(setup),
        8 => Create<Kernel8>(setup),
        _ => Create<LoopingKernel>(setup),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Level Create<TKernel>(LevelSetup setup)
        where TKernel : struct, IKernel =>
            setup.Next is null ? new LastLevel<TKernel>(setup) : new Level<TKernel, LoopingChild>(setup);

    private readonly struct LoopingChild : IChild
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool Exceeds(ReadOnlySpan<Ball> terms, ReadOnlySpan<Ball> factors, Level below)
        {
            Span<Ball> child = below.Terms;
            for (int t = 0; t < child.Length; t++)
                child[t] = terms[t] * factors[t];
            return below.Exceeds();
        }
    }
}
