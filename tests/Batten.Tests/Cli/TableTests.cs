using System.Text;
using static Batten.Tests.Workspace;

namespace Batten.Tests;

public class TableTests
{
    private const string Resample = "resample - --count 3 --method linear";

    [Theory]
    [InlineData("x,y\n0,1\n1,3\n2,2.5\n")]
    [InlineData("0,1\n1,3\n2,2.5")]
    [InlineData("x,y\r\n2,2.5\r\n0,1\r\n1,3\r\n")]
    [InlineData("x,y\r0,1\r1,3\r2,2.5\r")]
    [InlineData("x;y\n0;1\n1;3\n2;2.5\n")]
    [InlineData("x\ty\n0\t1\n1\t3\n2\t2.5\n")]
    [InlineData("# made by hand; twice\n\n\"x\", \"y\",\n \"0\" , 1e0 ,\n,,\n+1,3,\n2,2.5,\n\n")]
    [InlineData("x,y,note\n0,1,\"a; b,\nc\"\n1,3,\n1,3,again\n2,2.5\n")]
    [InlineData(",y\n0,1\n1,3\n2,2.5\n")]
    public void FormsOfOneTable(string table) => Assert.Equal("x,y\n0,1\n1,3\n2,2.5\n", Pipe(Resample, table).Result);

    [Fact]
    public void Encodings()
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, new UnicodeEncoding(true, false), Encoding.Latin1];
        Assert.All(
            encodings,
            encoding =>
                Assert.Equal(
                    "x,°C\n0,1\n1,2\n2,3\n",
                    Pipe(Resample.Split(' '), [.. encoding.GetPreamble(), .. encoding.GetBytes("x,°C\n0,1\n2,3\n")]).Result
                )
        );
    }

    [Theory]
    [InlineData("", "has no rows")]
    [InlineData("x,y\n", "has no rows")]
    [InlineData("x,y\n1,2\n1,2\n", "only one distinct x")]
    [InlineData("x\n1\n2\n", "line 1: there is only one column")]
    [InlineData("x,y\n0,1\n\n1,abc\n", "line 4, column 2 (y): 'abc' is not a finite number")]
    [InlineData("x,y,z\n0,1,\"a\r\nb\"\n1,NaN,c\n", "line 4, column 2 (y): 'NaN'")]
    [InlineData("x,y\n0,1\n1,1e999\n", "line 3, column 2")]
    [InlineData("0,oops\n1,2\n2,3\n", "line 1, column 2")]
    [InlineData("0.1.2,1\n1,2\n2,3\n", "line 1, column 1")]
    [InlineData("x,y\n0,1\n1,2,5\n", "line 3: the row has 3 cells")]
    [InlineData("x,y\n0,1\n1\n", "line 3: the row has 1 cell")]
    [InlineData("x,y,z\n0,1,5\" disk\n1,2,\n2,3,3\" disk\n3,4,\n", "line 2: a quotation mark")]
    [InlineData("x,y\n2020-01-01,1\n2020-02-30,2\n", "line 3, column 1 (x): '2020-02-30' is not a date")]
    [InlineData("x,y\n2020-01-01T00:00Z,1\n2020-02-01T00:00,2\n", "with a UTC offset, as on line 2")]
    [InlineData("t,v\n8.8,1\n0,0\n8.8,2\n", "lines 2 and 4: t = 8.8 appears twice with different v. Use --duplicates")]
    [InlineData("PK\u0003\u0004\0\0", "not a text file")]
    public void WhatCannotBeReadIsNamed(string table, string mention) => Pipe(Resample, table).Fails(1, mention);

    [Fact]
    public void ColumnsMustExistAndBeUnambiguous()
    {
        Pipe("fit - --y z", "x,y\n0,1\n1,2\n").Fails(1, "no column 'z' for --y among 'x', 'y'");
        Pipe("fit - --y y", "x,y,y\n0,1,1\n1,2,1\n").Fails(1, "columns 2 and 3");
    }

    [Theory]
    [InlineData("mean", 4)]
    [InlineData("first", 2)]
    [InlineData("last", 9)]
    public void ConflictingRowsFollowTheOption(string rule, double expected) =>
        Close([0, expected, 5], Pipe($"{Resample} --duplicates {rule}", "1,2\n2,5\n1,1\n0,0\n1,9\n2,5\n").Column(1));

    [Fact]
    public void NamesStayTextInTheOutput() =>
        Assert.Equal("'=1+1,\"a,\"\"b\"\"\"", Pipe(Resample, "=1+1,\"a,\"\"b\"\"\"\n0,1\n1,2\n").Lines[0]);
}
