// The peer Lucene: BM25 on the title and the body as one field, with the terms joined by OR.
//
//   java Lucene.java index FOLDER ANALYZER          reads rows: id, title and body, between tabs
//   java Lucene.java plain|fuzzy FOLDER ANALYZER    reads queries
//
// Answers a query with a line: the nanoseconds taken, the rows counted, and the first ten ids.

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.*;

class Lucene {
  public static void main(String[] arguments) throws Exception {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var folder = FSDirectory.open(Path.of(arguments[1]));
    var analyzerClass = Class.forName("org.apache.lucene.analysis." + arguments[2]);
    var analyzer = (Analyzer)analyzerClass.getConstructor().newInstance();
    if (arguments[0].equals("index"))
      index(input, folder, analyzer);
    else
      search(input, folder, analyzer, arguments[0].equals("fuzzy"));
  }

  static void index(BufferedReader rows, Directory folder, Analyzer analyzer) throws IOException {
    var settings = new IndexWriterConfig(analyzer).setRAMBufferSizeMB(256);
    settings.setMergePolicy(new LogDocMergePolicy()); // keeps the rows' order, which breaks ties
    try (var writer = new IndexWriter(folder, settings)) {
      for (String line; (line = rows.readLine()) != null;) {
        String[] cells = line.split("\t", -1);
        var row = new Document();
        row.add(new StoredField("id", cells[0]));
        row.add(new StoredField("title", cells[1]));
        row.add(new TextField("text", cells[1] + " " + cells[2], Field.Store.NO));
        writer.addDocument(row);
      }
    }
  }

  static void search(BufferedReader queries, Directory folder, Analyzer analyzer, boolean isFuzzy)
      throws IOException {
    BooleanQuery.setMaxClauseCount(Integer.MAX_VALUE);
    var searcher = new IndexSearcher(DirectoryReader.open(folder));
    for (String text; (text = queries.readLine()) != null;) {
      long start = System.nanoTime();
      TopDocs best = searcher.search(anyTerm(text, analyzer, isFuzzy), 10);
      var ids = new StringBuilder();
      for (ScoreDoc hit : best.scoreDocs)
        ids.append(" ").append(searcher.doc(hit.doc).get("id")); // fetches the title as well
      System.out.println((System.nanoTime() - start) + " " + best.totalHits.value + ids);
    }
  }

  static Query anyTerm(String text, Analyzer analyzer, boolean isFuzzy) throws IOException {
    var query = new BooleanQuery.Builder();
    try (TokenStream tokens = analyzer.tokenStream("text", text)) {
      CharTermAttribute token = tokens.addAttribute(CharTermAttribute.class);
      for (tokens.reset(); tokens.incrementToken();) {
        var term = new Term("text", token.toString());
        int typos = !isFuzzy || token.length() < 3 ? 0 : token.length() < 6 ? 1 : 2;
        query.add(typos > 0 ? new FuzzyQuery(term, typos) : new TermQuery(term),
                  BooleanClause.Occur.SHOULD);
      }
      tokens.end();
    }
    return query.build();
  }
}
