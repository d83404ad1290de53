using System.ComponentModel;
using System.Reflection;

namespace FbpoGen.Tests;

public class SurfaceTests
{
    [Fact]
    public void What_only_generated_code_needs_is_hidden_from_IntelliSense()
    {
        Type[] types = [.. typeof(SolveOptions).Assembly.GetExportedTypes()
            .Where(type => type is { Namespace: "FbpoGen.CompilerServices", IsNested: false })];

        Assert.NotEmpty(types);
        Assert.DoesNotContain(
            types, type => type.GetCustomAttribute<EditorBrowsableAttribute>(inherit: false)?.State != EditorBrowsableState.Never);
    }
}
