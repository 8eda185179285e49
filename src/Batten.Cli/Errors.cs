namespace Batten.Cli;

/// <summary>Something is wrong with a file or its contents. Exit status 1.</summary>
internal sealed class InputException(string message) : Exception(message);

/// <summary>Something is wrong with the command line. Exit status 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
