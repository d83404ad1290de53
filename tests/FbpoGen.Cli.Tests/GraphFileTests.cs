namespace FbpoGen.Cli.Tests;

public class GraphFileTests : Workspace
{
    [Theory]
    [InlineData("3 3\n1 2 1\n2 3 2\n1 3 4\n", null)]
    [InlineData("3 3 1\n0 1 1\n1 2 2\n0 2 4\n", null)]
    [InlineData("c weighted\np edge 3 3\ne 1 2 1\ne 2 3 2\ne 1 3 4\n", null)]
    [InlineData("%%MatrixMarket matrix coordinate integer symmetric\n3 3 4\n2 1 1\n3 2 2\n3 1 4\n1 1 9\n", null)]
    [InlineData("%%MatrixMarket matrix coordinate integer general\n3 3 5\n2 1 1\n1 2 1\n3 2 2\n3 1 4\n1 3 4\n", null)]
    [InlineData("% sym posweighted\n1 2 1\n2 3 2\n1 3 4\n", null)]
    [InlineData("[0 1 4; 1 0 2; 4 2 0]", null)]
    [InlineData(",a,b,c\na,0,1,4\nb,0,0,2\nc,0,0,0\n", "matrix")]
    [InlineData("source,target,weight\na,b,1\nb,c,2\na,c,4\nc,a,4\n", "edges")]
    public void An_edge_counts_once(string graph, string? format) =>
        Assert.Equal("6", Optimum(["maxcut", Save("g", graph), .. format is null ? [] : new[] { "--format", format }]));

    [Theory]
    [InlineData("g", "3 3\n1 2\n2 3\n1 3\n")]
    [InlineData("g.sparse", "3 3\n1 2 1\n2 3 1\n1 3 1\n")]
    [InlineData("g.edges", "3 3\n1 2 1\n2 3 1\n1 3 1\n")]
    [InlineData("g", "p col 3 6\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 1 3\ne 3 1\n")]
    [InlineData("g", "# Undirected graph\n# FromNodeId ToNodeId\n7 8\n8 7\n8 9\n7 9\n")]
    public void An_edge_without_a_weight_weighs_one(string name, string graph) =>
        Assert.Equal("2", Optimum("maxcut", Save(name, graph)));

    [Fact]
    public void Vertices_keep_their_names_and_numbers()
    {
        Assert.Matches(@"side \(1 of 2\): (ann|bo)\n", Run("maxcut", Save("g", "ann bo\n"), "--format", "edges").Output);
        Assert.Matches(@"(?s)2 vertices and 1 edge; rudy, numbered from 0.*: [01]\n", Run("maxcut", Save("g", "2 1\n0 1\n")).Output);
    }

    [Theory]
    [InlineData("0 1\n1 2\n", "--format edges")]
    [InlineData("0,1\n1,0\n", "--format matrix")]
    [InlineData("2 2\n0 1\n1 2\n", "both vertex 0 and vertex 2")]
    [InlineData("3 2\n1 2 5\n2 3\n", "line 3.*weight")]
    [InlineData("p edge 3 3\ne 1 2\n", "announces 3")]
    [InlineData("p cnf 2 1\n1 -2 0\n", "satisfiability")]
    [InlineData("[0 1; 2 0]", "differ")]
    [InlineData("% bip unweighted\n1 1\n", "bipartite")]
    public void A_broken_graph_is_refused(string graph, string pattern) => AssertRefused(pattern, "maxcut", Save("g", graph));
}
