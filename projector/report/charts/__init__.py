"""What each chart shows: its series, labels and title. plotnine and the page both draw from these."""
