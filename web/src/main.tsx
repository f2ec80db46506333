import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App.js";
import { ApiError } from "./api.js";
import { followLink } from "./session.js";
import "./style.css";

const client = new QueryClient({
  defaultOptions: {
    queries: { retry: (failures, error) => failures < 1 && !(error instanceof ApiError && error.status > 0) },
    // A key is in an answer once, and must not outlast the page that shows it.
    mutations: { gcTime: 0 },
  },
});

followLink();
addEventListener("hashchange", followLink);
createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={client}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
