using System.Runtime.InteropServices;
using Batten.Cli;
using Batten.Formats;

// A signal still ends the process at once; these only tidy up first.
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => WholeFile.DiscardDrafts());
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => WholeFile.DiscardDrafts());
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => WholeFile.DiscardDrafts());
return Tool.Run(args, Terminal.OfProcess());
