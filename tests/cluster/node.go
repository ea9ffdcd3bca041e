// A dqlite node with zfunc. It runs each line of its input as SQL on the cluster, and prints the
// rows and then "ok", or the error. The line ".nodes" lists the nodes' roles and the leader.
//
// Usage: node FOLDER ADDRESS [ADDRESS OF A RUNNING NODE...]
package main

// #cgo pkg-config: zfunc
// #include <zfunc.h>
// static int start_zfunc(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
//   // Once a large write has spilled from the cache, dqlite 1.11 can fail with "disk I/O error".
//   const int code = sqlite3_exec(db, "PRAGMA cache_spill = OFF", 0, 0, error);
//   return code ? code : sqlite3_zfunc_init(db, error, api);
// }
// static int register_zfunc(void) {
//   return sqlite3_auto_extension((void (*)(void))start_zfunc);
// }
import "C"

import (
	"bufio"
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/canonical/go-dqlite/app"
)

const (
	patience    = time.Minute
	longestLine = 16 << 20 // room for a batch of rows
)

func printNodes(ctx context.Context, node *app.App) error {
	client, err := node.Leader(ctx)
	if err != nil {
		return err
	}
	defer client.Close()
	leader, err := client.Leader(ctx)
	if err != nil {
		return err
	}
	members, err := client.Cluster(ctx)
	for _, member := range members {
		role := member.Role.String()
		if member.ID == leader.ID {
			role = "leader"
		}
		fmt.Printf("%s|%s\n", member.Address, role)
	}
	return err
}

func printRows(ctx context.Context, db *sql.DB, query string) error {
	rows, err := db.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return err
	}
	values := make([]sql.NullString, len(names))
	targets := make([]any, len(names))
	for i := range values {
		targets[i] = &values[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		texts := make([]string, len(values))
		for i, value := range values {
			texts[i] = value.String
		}
		fmt.Println(strings.Join(texts, "|"))
	}
	return rows.Err()
}

// A comment, something in quotes, a word, or any other character that is not space.
var token = regexp.MustCompile(`--.*|/\*.*?\*/|'[^']*'|"[^"]*"|\x60[^\x60]*\x60|\[[^]]*]|\.?\w+|\S`)

// The word that says what a statement does: its first, or the one after its WITH clause.
func verbOf(statement string) string {
	depth, previous := 0, ""
	for _, word := range token.FindAllString(strings.ToUpper(statement), -1) {
		switch {
		case strings.HasPrefix(word, "--") || strings.HasPrefix(word, "/*"):
			continue
		case previous == "" && word != "WITH":
			return word
		case word == "(":
			depth++
		case word == ")":
			depth--
		case depth == 0 && previous == ")" && word != "AS" && word != ",":
			return word
		}
		previous = word
	}
	return ""
}

func run(node *app.App, db *sql.DB, line string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	switch verbOf(line) {
	case ".NODES":
		return printNodes(ctx, node)
	case "SELECT", "VALUES", "EXPLAIN":
		return printRows(ctx, db, line)
	default: // dqlite replicates only what goes through Exec
		_, err := db.ExecContext(ctx, line)
		return err
	}
}

func join(folder, address string, others []string) (*app.App, *sql.DB, error) {
	// Any node may become the leader, so each must do this, and before it opens a database.
	if code := C.register_zfunc(); code != C.SQLITE_OK {
		return nil, nil, fmt.Errorf("sqlite3_auto_extension failed with code %d", code)
	}
	node, err := app.New(folder, app.WithAddress(address), app.WithCluster(others))
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if err := node.Ready(ctx); err != nil {
		return nil, nil, err
	}
	db, err := node.Open(ctx, "main")
	return node, db, err
}

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: node FOLDER ADDRESS [ADDRESS OF A RUNNING NODE...]")
	}
	node, db, err := join(os.Args[1], os.Args[2], os.Args[3:])
	if err != nil {
		log.Fatal(err)
	}
	defer node.Close()
	defer db.Close()
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, longestLine)
	for lines.Scan() {
		if err := run(node, db, lines.Text()); err != nil {
			fmt.Println("error:", err)
		} else {
			fmt.Println("ok")
		}
	}
	if err := lines.Err(); err != nil {
		fmt.Println("error:", err)
	}
}
