package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
)

func (a *app) fetch() *cobra.Command {
	fetcher := oeis.Fetcher{UserAgent: "seqmine/" + pipeline.Version() + " (+https://github.com/seqmine/seqmine)"}
	c := &cobra.Command{
		Use:   "fetch",
		Short: "Download the OEIS dumps into your cache folder",
		Long: `Download the OEIS's stripped.gz and names.gz (CC BY-SA 4.0) into your cache
folder, where the other commands find them. No other command uses the network.`,
		Args: cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			dir, err := oeis.CacheDir()
			if err != nil {
				return err
			}
			for _, file := range []string{oeis.StrippedFile, oeis.NamesFile} {
				bar := a.newProgress(file, "bytes", -1)
				fetcher.Progress = func(file string, size int64) io.Writer {
					if size > 0 {
						bar = a.newProgress(file, "bytes", size)
					}
					return bar
				}
				err := fetcher.Fetch(ctx, file, dir)
				bar.close()
				if err != nil {
					return fmt.Errorf("%w\nTo do it by hand, download %s/%s and %s/%s in a browser, "+
						"and run:\n  seqmine search --dump %[3]s --names %[5]s",
						err, oeis.Site, oeis.StrippedFile, oeis.Site, oeis.NamesFile)
				}
				a.say("%s", filepath.Join(dir, file))
			}
			return nil
		}),
	}
	parsedFlag(c, &fetcher.BaseURL, "url", oeis.Site,
		"`address` of a folder that holds both files, such as a mirror", func(text string) (string, error) {
			address, err := url.Parse(text)
			isWeb := err == nil && (address.Scheme == "http" || address.Scheme == "https")
			if !isWeb || address.Host == "" {
				return "", errors.New("give an http or https address")
			}
			return text, nil
		})
	return c
}
