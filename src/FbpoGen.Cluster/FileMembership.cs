using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FbpoGen.Scheduling;

namespace FbpoGen.Cluster;

/// <summary>
/// Keeps Orleans's membership table in a file, for a cluster on one machine. Orleans's own table for that case lives in the
/// first worker, and would die with it. Every change of a row raises the table's version, so that serves as each row's tag too.
/// </summary>
internal sealed class FileMembership(string name) : IMembershipTable
{
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(10);

    private readonly string _path = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "fbpo",
        $"cluster-{name}.json");

    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        Task.FromResult(Directory.CreateDirectory(Path.GetDirectoryName(_path)!));

    public Task<MembershipTableData> ReadAll() => Read(_ => true);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => Read(row => row.Address == key.ToParsableString());

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        Put(Row.Of(entry), tableVersion, mustExist: false);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Put(Row.Of(entry), tableVersion, mustExist: true);

    public Task UpdateIAmAlive(MembershipEntry entry) => Change(table => table with
    {
        Rows = [.. table.Rows.Select(row =>
            row.Address == entry.SiloAddress.ToParsableString() ? row with { Alive = entry.IAmAliveTime } : row)],
    });

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => Change(table => table with
    {
        Rows = Array.FindAll(table.Rows, row => row.Status != SiloStatus.Dead || row.Alive >= beforeDate.UtcDateTime),
    });

    public Task DeleteMembershipTableEntries(string clusterId) => Change(table => table with { Rows = [] });

    private Task<MembershipTableData> Read(Func<Row, bool> filter)
    {
        Members table = Load();
        return Task.FromResult(new MembershipTableData(
            [.. table.Rows.Where(filter).Select(row => Tuple.Create(row.ToEntry(), table.Tag()))],
            new TableVersion(table.Version, table.Tag())));
    }

    private Task<bool> Put(Row row, TableVersion version, bool mustExist) => Change(table =>
        table.Tag() == version.VersionEtag && table.Rows.Any(old => old.Address == row.Address) == mustExist
            ? new Members(version.Version, [.. table.Rows.Where(old => old.Address != row.Address), row])
            : null);

    private Members Load()
    {
        try
        {
            if (!File.Exists(_path))
                return new Members(0, []);
            Members? table = JsonSerializer.Deserialize<Members>(File.ReadAllBytes(_path));
            return table is { Rows: not null } ? table : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new ClusterException($"{_path}: The list of workers is damaged. Stop the workers and delete it.");
        }
    }

    // The operating system frees the lock of a process that dies.
    private async Task<bool> Change(Func<Members, Members?> change)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                using var held = new FileStream(_path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
                if (change(Load()) is not { } changed)
                    return false;
                AtomicFile.Write(_path, stream => JsonSerializer.Serialize(stream, changed));
                return true;
            }
            catch (IOException error) when (error is not ClusterException && waited.Elapsed < LockPatience)
            {
                await Task.Delay(10).ConfigureAwait(false);
            }
        }
    }

    private sealed record Members(int Version, Row[] Rows)
    {
        public string Tag() => Version.ToString(CultureInfo.InvariantCulture);
    }

    private sealed record Vote(string Address, DateTime Time);

    private sealed record Row(
        string Address, string Name, string Host, SiloStatus Status, int GatewayPort, DateTime Started, DateTime Alive, Vote[] Votes)
    {
        public static Row Of(MembershipEntry entry) => new(
            entry.SiloAddress.ToParsableString(),
            entry.SiloName,
            entry.HostName,
            entry.Status,
            entry.ProxyPort,
            entry.StartTime,
            entry.IAmAliveTime,
            [.. (entry.SuspectTimes ?? []).Select(vote => new Vote(vote.Item1.ToParsableString(), vote.Item2))]);

        public MembershipEntry ToEntry() => new()
        {
            SiloAddress = SiloAddress.FromParsableString(Address),
            SiloName = Name,
            HostName = Host,
            Status = Status,
            ProxyPort = GatewayPort,
            StartTime = Started,
            IAmAliveTime = Alive,
            SuspectTimes = [.. Votes.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.Address), vote.Time))],
        };
    }
}
