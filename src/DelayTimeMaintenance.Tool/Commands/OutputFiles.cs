using System.Text;

namespace DelayTimeMaintenance.Tool;

/// <summary>Files that are saved together. Each is written under another name first, so none is ever left half-written in place of a whole one.</summary>
internal sealed class OutputFiles
{
    private readonly List<(string Name, byte[] Content)> files = [];

    public IEnumerable<string> Names => files.Select(file => file.Name);

    public void Add(string name, string text) => Add(name, Encoding.UTF8.GetBytes(text));

    public void Add(string name, byte[] content) => files.Add((name, content));

    public void Save(string folder, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Directory.CreateDirectory(folder);
        string Draft(string name) => Path.Combine(folder, $".{name}.{Environment.ProcessId}.tmp");
        try
        {
            files.ForEach(file => File.WriteAllBytes(Draft(file.Name), file.Content));

            // A file that a spreadsheet holds open cannot be replaced. That is found out before any is, so that the set stays one plan's.
            foreach (string path in Names.Select(name => Path.Combine(folder, name)).Where(Path.Exists))
            {
                File.Open(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            }

            cancellationToken.ThrowIfCancellationRequested();
            files.ForEach(file => File.Move(Draft(file.Name), Path.Combine(folder, file.Name), overwrite: true));
        }
        finally
        {
            files.ForEach(file => File.Delete(Draft(file.Name)));
        }
    }
}
