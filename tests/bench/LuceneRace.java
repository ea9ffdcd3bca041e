// Lucene's side of the race: BM25 on the title and the body as one field, without stop words.
//
//   java LuceneRace.java index FOLDER en|zh           reads rows: owner, title and body
//   java LuceneRace.java search FOLDER en|zh SECONDS  reads calls: kind, owner and query
//
// Tabs part the cells of a line. All calls are made in turn, again and again for SECONDS, so that
// the compiler has done its work. Then each is answered with a line: its best time in nanoseconds,
// and the rows listed or counted.

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.cjk.CJKAnalyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.store.*;
import org.apache.lucene.util.BytesRef;

class LuceneRace {
  static Analyzer analyzer;

  public static void main(String[] arguments) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var folder = FSDirectory.open(Path.of(arguments[1]));
    analyzer = arguments[2].equals("zh") ? new CJKAnalyzer(CharArraySet.EMPTY_SET)
                                         : new EnglishAnalyzer(CharArraySet.EMPTY_SET);
    if (arguments[0].equals("index"))
      index(input, folder);
    else
      race(input.lines().map(line -> line.split("\t")).toList(), folder, arguments[3]);
  }

  // One segment, and titles as doc values, are what Lucene searches fastest.
  static void index(BufferedReader rows, Directory folder) throws IOException {
    var settings = new IndexWriterConfig(analyzer).setRAMBufferSizeMB(256);
    settings.setMergePolicy(new LogDocMergePolicy());
    try (var writer = new IndexWriter(folder, settings)) {
      for (String line; (line = rows.readLine()) != null;) {
        String[] cells = line.split("\t", -1);
        var row = new Document();
        row.add(new StringField("owner", cells[0], Field.Store.NO));
        row.add(new BinaryDocValuesField("title", new BytesRef(cells[1])));
        row.add(new TextField("text", cells[1] + " " + cells[2], Field.Store.NO));
        writer.addDocument(row);
      }
      writer.forceMerge(1);
    }
  }

  static void race(List<String[]> calls, Directory folder, String seconds) throws IOException {
    var searcher = new IndexSearcher(DirectoryReader.open(folder));
    searcher.setQueryCache(null);
    long[] best = new long[calls.size()];
    int[] rows = new int[calls.size()];
    Arrays.fill(best, Long.MAX_VALUE);
    long end = System.nanoTime() + (long)(Double.parseDouble(seconds) * 1e9);
    do {
      for (int i = 0; i < best.length; i++) {
        String[] call = calls.get(i);
        long start = System.nanoTime();
        Query query = query(call[0], call[1], call[2]);
        rows[i] = call[0].equals("count") ? searcher.count(query) : titles(searcher, query).size();
        best[i] = Math.min(best[i], System.nanoTime() - start);
      }
    } while (System.nanoTime() < end);
    for (int i = 0; i < best.length; i++)
      System.out.println(best[i] + " " + rows[i]);
  }

  static List<String> titles(IndexSearcher searcher, Query query) throws IOException {
    ScoreDoc[] hits = searcher.search(query, 10).scoreDocs;
    Arrays.sort(hits, Comparator.comparingInt(hit -> hit.doc)); // doc values only go forwards
    var values = MultiDocValues.getBinaryValues(searcher.getIndexReader(), "title");
    var titles = new ArrayList<String>();
    for (ScoreDoc hit : hits) {
      if (values.advanceExact(hit.doc))
        titles.add(values.binaryValue().utf8ToString());
    }
    return titles;
  }

  static Query query(String kind, String owner, String text) throws IOException {
    int space = text.lastIndexOf(' ');
    String start = text.substring(0, space + 1), last = text.substring(space + 1);
    if (kind.equals("phrase"))
      return new PhraseQuery("text", terms(text).toArray(new String[0]));
    var query = new BooleanQuery.Builder();
    switch (kind) {
    case "any":
    case "count":
      add(query, text, Occur.SHOULD);
      break;
    case "all":
      add(query, text, Occur.MUST);
      break;
    case "minus":
      add(add(query, start, Occur.SHOULD), last, Occur.MUST_NOT);
      break;
    case "typing":
      var prefix = new Term("text", last.substring(0, Math.min(3, last.length())));
      add(query, start, Occur.SHOULD).add(new PrefixQuery(prefix), Occur.SHOULD);
      break;
    case "filter":
      query.add(add(new BooleanQuery.Builder(), text, Occur.SHOULD).build(), Occur.MUST);
      query.add(new TermQuery(new Term("owner", owner)), Occur.FILTER);
      break;
    default:
      throw new IllegalArgumentException("no such kind: " + kind);
    }
    return query.build();
  }

  static BooleanQuery.Builder add(BooleanQuery.Builder query, String text, Occur occur)
      throws IOException {
    for (String term : terms(text))
      query.add(new TermQuery(new Term("text", term)), occur);
    return query;
  }

  static List<String> terms(String text) throws IOException {
    var terms = new ArrayList<String>();
    try (TokenStream tokens = analyzer.tokenStream("text", text)) {
      CharTermAttribute token = tokens.addAttribute(CharTermAttribute.class);
      for (tokens.reset(); tokens.incrementToken();)
        terms.add(token.toString());
      tokens.end();
    }
    return terms;
  }
}
